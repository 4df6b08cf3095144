/** The wire format between a client and any endpoint. See docs/events.md. */

export interface Selection {
  a: string;
  c: string;
  p: string;
  /** The upper bucket of each choice, by the sender's weights. Empty if it drew among only some choices. */
  w?: number[];
  /** The choices that it drew among, if it was narrowed to some. This overrules `w`. */
  among?: string[];
}

/** What a goal was worth, and which order it was. */
export interface Worth {
  /** In the goal's currency, unless `vc` names another. */
  v?: number;
  /** Instead of `v`: an amount that the sender could not read or convert, as it was given. */
  amount?: string;
  vc?: string;
  /** An order counts once for a visitor and goal, however often it is sent. */
  order?: string;
}

interface Credit extends Worth {
  sels?: Record<string, string>;
  /** Instead of `sels`: credit these agents if the endpoint knows of an earlier selection. */
  to?: string[];
}

export interface Reward extends Credit {
  g: string;
}

/** A goal that was reached past its limit, or outside its range. It has no `g`, so nobody takes it for one that counts. */
export interface LeftOut extends Credit {
  left: string;
}

export interface Failure {
  a: string;
  c: string;
  err: string;
}

export type Observation = Selection | Reward | LeftOut | Failure;

export type StampedEvent = Observation & { id: string; ts: number };

export interface Batch {
  v: 1;
  vid: string;
  sent: number;
  qa?: boolean;
  traits?: string[];
  visit?: VisitLabel;
  events: StampedEvent[];
  /** Apart from `events`, where an endpoint that does not know them might refuse the whole batch. */
  leftOut?: StampedEvent[];
}

export const SOURCE_KINDS = ["direct", "search", "social", "campaign", "referral"] as const;

/** How the visit began, and whether it is the visitor's first. */
export type VisitLabel = `${(typeof SOURCE_KINDS)[number]} ${"new" | "returning"}`;

/** In `to`, stands for the experiments of server-only flags, whose names no page may learn. */
export const SERVER_ONLY = "*";
