import { JetStreamApiError } from "@nats-io/jetstream";

/** A mistake in what the user gave, which trying again would not mend. */
export class RouterError extends Error {
  override name = "RouterError";
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** JetStream's own number for the error. */
export const codeOf = (error: unknown): number | undefined =>
  error instanceof JetStreamApiError ? error.code : undefined;
