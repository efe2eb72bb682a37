/** Why `JSON.parse` refused the text, without the excerpt and position that hosts add, and on which line of it. */
export function explainJsonError(text: string, error: Error): { reason: string; line: number } {
  const reason = error.message.replace(/, (?:\.\.\.)?"[^]*$| (?:in JSON )?at position [^]*$/, "");
  const lineAt = (position: number): number => text.slice(0, position).split("\n").length;
  const position = positionOf(error);
  if (position !== undefined || !text.includes("\n") || !/^Unexpected token/.test(reason)) {
    return { reason, line: position === undefined || position >= text.length ? 1 : lineAt(position) };
  }
  // V8 gives no position for a stray token, but every prefix that holds the token fails in the same way.
  let [low, high] = [0, text.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (failsOnToken(text.slice(0, middle))) high = middle;
    else low = middle;
  }
  return { reason, line: lineAt(low) };
}

function positionOf({ message }: Error): number | undefined {
  const digits = / at position (\d+)(?: \(.*\))?$/.exec(message)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function failsOnToken(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    return /^Unexpected token/.test((error as Error).message);
  }
}
