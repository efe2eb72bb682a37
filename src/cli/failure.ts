import { SqlJsonPathError } from "../runtime/errors.js";

/** Something that the user can put right. Its message is printed, and the exit status is 2. */
export class Failure extends Error {}

export const isSystemError = (error: unknown): error is NodeJS.ErrnoException =>
  error instanceof Error && "syscall" in error;

/** "no such file or directory", without Node's code and call around it. */
export const systemReason = (error: Error): string => /^\w+: ([^,]+)/.exec(error.message)?.[1] ?? error.message;

export function warn(message: string): void {
  process.stderr.write(`sqljsonpath: ${message}\n`);
}

/** Runs `action`, and says where any error in it came from. */
export async function within<T>(place: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (isSystemError(error)) throw new Failure(`${place}: ${systemReason(error)}`);
    if (error instanceof SqlJsonPathError || error instanceof Failure) throw new Failure(`${place}: ${error.message}`);
    throw error;
  }
}
