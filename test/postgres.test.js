import { expect } from "chai";
import { compareWithPostgres } from "./differential/compare.js";
import { openPostgres } from "./differential/postgres.js";
import { SUITES } from "./differential/suites.js";
import { compareTables } from "./differential/tables.js";
import { IS_LONG } from "./support/long.js";

describe("the postgres dialect beside PostgreSQL", () => {
  let postgres;
  before(async () => (postgres = await openPostgres()));
  after(() => postgres.close());

  it("gives the same rows and values on random tables", async () => {
    expect((await compareTables(postgres, 2026, IS_LONG ? 500 : 100)).differences.slice(0, 3)).to.eql([]);
  });

  for (const [name, [share, suite]] of Object.entries(SUITES)) {
    it(`gives the same answers on random ${name}`, async () => {
      const { cases, differences } = await compareWithPostgres(postgres, suite, 2026, share * 60);
      expect(cases).to.be.above(50);
      expect(differences.slice(0, 3)).to.eql([]);
    });
  }
});
