// The loops of a JSON_TABLE. They call the functions that were generated for its paths, and build each row as a literal.
import { call, commas, identifier, js, type Code } from "./code.js";
import { braces, declare, declareLet, returns, run, unformatted, when, type Block } from "./statements.js";

/** The parts of src/table's `RowLevel` that the code depends on. */
export interface RowLayout {
  readonly list: unknown;
  readonly array: unknown;
  readonly columns: readonly {
    readonly name: string;
    readonly cell: Readonly<Record<"find" | "fits" | "finish", unknown> & { call: "raising" | "silent" }> | undefined;
  }[];
  readonly nested: readonly RowLayout[];
}

/**
 * The body of a function of `runtime`, which is to be `functions`. It gives `(items, start, end, calls, rows)`, which
 * adds the rows for a range of the top level's items. `callName` is the one for nested paths.
 */
export function emitRows(
  top: RowLayout,
  names: readonly string[],
  callName: "raising" | "silent",
): { body: string; functions: unknown[] } {
  const [functions, constants]: [unknown[], Block[]] = [[], []];
  let count = 0;
  const fresh = (role: string): Code => identifier(role + ++count);
  const imported = (role: string, value: unknown): Code => {
    const name = fresh(role);
    constants.push(declare(name, js`runtime[${functions.push(value) - 1}]`));
    return name;
  };

  /** `pending` computes the cells that have not been computed yet. */
  function row(cells: ReadonlyMap<string, Code>, pending: Block): Block {
    // A computed name, unlike a quoted one, makes `__proto__` a member.
    const keyOf = (name: string): Code => (name === "__proto__" ? js`[${name}]` : js`${name}`);
    return [
      pending,
      run(js`rows.push({ ${commas(names.map(name => js`${keyOf(name)}: ${cells.get(name) ?? null}`))} })`),
    ];
  }

  function itemsOf({ array, list }: RowLayout, item: Code, items: Code): Block {
    const found = (role: string, find: unknown): Code => call(imported(role, find), item, identifier(callName));
    if (!array) return declare(items, found("list", list));
    return [
      declareLet(items, found("array", array)),
      when(js`!Array.isArray(${items})`, run(js`${items} = ${found("list", list)}`)),
    ];
  }

  function loop(
    level: RowLayout,
    items: Code,
    start: Code,
    end: Code,
    outer: ReadonlyMap<string, Code>,
    outerPending: Block,
  ): Block {
    const [i, item, before, cells] = [fresh("i"), fresh("item"), fresh("before"), new Map(outer)];
    const variables: Block[] = [];
    const computations = level.columns.map(({ name, cell }): Block => {
      if (!cell) return void cells.set(name, js`${i} + 1`);
      const [value, callName] = [fresh("cell"), identifier(cell.call)];
      cells.set(name, value);
      variables.push(declareLet(value));
      return [
        run(js`${value} = ${imported("find", cell.find)}(${item}, ${callName})`),
        when(
          js`!${imported("fits", cell.fits)}(${value})`,
          run(js`${value} = ${imported("finish", cell.finish)}(${value}, ${item}, ${callName})`),
        ),
      ];
    });
    const isFirstRow = js`rows.length === ${before}`;
    const pending = [outerPending, when(isFirstRow, computations)];
    const lists = level.nested.map(() => fresh("items"));
    const body = [
      declare(before, js`rows.length`),
      level.nested.map((inner, n) => itemsOf(inner, item, lists[n]!)),
      level.nested.map((inner, n) =>
        when(js`${lists[n]!} !== null`, loop(inner, lists[n]!, js`0`, js`${lists[n]!}.length`, cells, pending)),
      ),
      when(isFirstRow, row(cells, [outerPending, computations])),
    ];
    return braces(js`for (let ${i} = ${start}; ${i} < ${end}; ${i}++)`, [
      declare(item, js`${items}[${i}]`),
      variables,
      lists.length > 0 ? body : row(cells, [outerPending, computations]),
    ]);
  }

  const body = [declare(js`{ raising, silent }`, js`calls`), loop(top, js`items`, js`start`, js`end`, new Map(), [])];
  const addRows = braces(js`function addRows(items, start, end, calls, rows)`, body);
  return { body: unformatted([run(js`"use strict"`), constants, addRows, returns(js`addRows`)]), functions };
}
