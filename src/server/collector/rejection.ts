export type RejectionKind =
  /** It breaks the event format. */
  | "malformed"
  /** It names an agent, choice or goal that the project lacks. A newer state of the project may have it. */
  | "unknown-code"
  /** Its value or its age is outside what the project's settings allow. */
  | "out-of-range";

/** A batch or an event that is not accepted, and why. */
export interface Rejection {
  kind: RejectionKind;
  /** Such as `events[2]` or `[1].events[0]`. */
  at: string;
  cause: string;
}

/**
 * What a reader throws; its caller knows the place, and makes a `Rejection` of it.
 * It is no `Error`, which would capture a stack trace for each of the thousands of bad events that a body can hold.
 */
export class Refusal {
  readonly kind: RejectionKind;
  readonly cause: string;

  constructor(kind: RejectionKind, cause: string) {
    this.kind = kind;
    this.cause = cause;
  }
}

/** Throws `error` again unless it is a `Refusal`, so that a bug of ours is not blamed on the sender. */
export function toRejection(error: unknown, at: string): Rejection {
  if (!(error instanceof Refusal)) throw error;
  return { kind: error.kind, at, cause: error.cause };
}
