import { lacking } from "../../lacking.js";

export class BuiltGuard {
  constructor() {
    lacking("guarded tests");
  }
}
