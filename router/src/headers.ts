// Headers are kept as the text of their lines, which is quicker to join and measure than the client's class.
import type { MsgHdrs } from "@nats-io/transport-node";

export const headerLine = (name: string, value: string): string => `${name}: ${value.replace(/[\r\n]/g, " ")}\r\n`;

/** `Nats-` headers were meant for the first stream alone, and `Router-` ones must come from a router. */
export const ownHeaders = (headers: MsgHdrs): string =>
  [...headers]
    .flatMap(([name, values]) => (/^(nats|router)-/i.test(name) ? [] : values.map(value => headerLine(name, value))))
    .join("");

export const encodeHeaders = (lines: string): Uint8Array => Buffer.from(lines && `NATS/1.0\r\n${lines}\r\n`);

/** The client's `publish` uses no other method of its headers. */
export const forClient = (bytes: Uint8Array): MsgHdrs | undefined =>
  bytes.length > 0 ? ({ encode: () => bytes } as unknown as MsgHdrs) : undefined;
