/** The wire format between a client and any endpoint. See docs/events.md. */

export interface Selection {
  a: string;
  c: string;
  p: string;
  /** The upper bucket of each choice, by the sender's weights. Empty if it drew among only some choices. */
  w?: number[];
}

export interface Reward {
  g: string;
  v?: number;
  sels?: Record<string, string>;
  /** Instead of `sels`: credit these agents if the endpoint knows of an earlier selection. */
  to?: string[];
}

export interface Failure {
  a: string;
  c: string;
  err: string;
}

export type Observation = Selection | Reward | Failure;

export type StampedEvent = Observation & { id: string; ts: number };

export interface Batch {
  v: 1;
  vid: string;
  sent: number;
  qa?: boolean;
  traits?: string[];
  events: StampedEvent[];
}

/** In `to`, stands for the experiments of server-only flags, whose names no page may learn. */
export const SERVER_ONLY = "*";
