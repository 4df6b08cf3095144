/** What is remembered of a visitor: a choice by agent, a count by "agent goal", and notes that start with a sign. */
export type Seen = Record<string, string | number | undefined>;

export const FIRST_SEEN = "+first";

export const reachedKey = (goal: string) => `+goal ${goal}`;

/** What conditions can know. In a page, whatever is not given here is read from the page. */
export interface Visit {
  id: string;
  inputs: Record<string, unknown>;
  traits: string[];
  seen: Seen;
  qa?: boolean;
  url?: URL;
  referrer?: string;
  cookies?: string;
  userAgent?: string;
  language?: string;
  timezone?: string;
}

export type Test = (visit: Visit) => boolean;
