// The one place that compiles WebAssembly.
import { BINARY } from "./binary.js";

/** What assembly/index.ts exports. */
export interface ScannerExports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  useSelection(size: number, conditions: number, conditionCount: number, twoSided: number, locates: boolean): void;
  scan(at: number, tapeStart: number, tapeLimit: number): number;
  isRuledOut(tapeStart: number): number;
  scanLines(at: number, tapeStart: number, tapeLimit: number, maxLength: number): number;
}

declare const WebAssembly: {
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object) => { readonly exports: ScannerExports };
};

/** `null` once the host has refused, so that it is asked, and reports a violation, only once. */
let compiled: object | null | undefined;

/** `undefined` where WebAssembly or its SIMD is missing or refused. */
function tryOnce<Made>(make: (module: object) => Made): Made | undefined {
  if (compiled === null) return undefined;
  try {
    return make(
      (compiled ??= new WebAssembly.Module(Uint8Array.from(atob(BINARY), character => character.charCodeAt(0)))),
    );
  } catch {
    // An instance also fails when address space is limited, and trying again for each message would be slow.
    compiled = null;
    return undefined;
  }
}

export const compileScanner = (): void => tryOnce(() => {});

/** A new instance with a memory of its own. */
export const instantiate = (): ScannerExports | undefined =>
  tryOnce(module => new WebAssembly.Instance(module).exports);
