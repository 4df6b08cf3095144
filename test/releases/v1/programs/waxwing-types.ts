// Written by "waxwing types". Run that again instead of editing this file.
// @ts-ignore: the types are of use without the package too
import type {} from "waxwing";

export interface Choices {
  "a-actions": "A" | "B";
  "a-draft": "A" | "B";
  "a-headline": "A" | "B";
  "a-learn": "A" | "B";
  "a-notes": "A";
  "a-paused": "A" | "B";
  "a-price": "A" | "B" | "C";
  "a-redirect": "A" | "B";
  "a-team": "A" | "B";
  "x-page-size": "twelve" | "twenty";
}

declare namespace Flag_page_size {
  export type Value = number
}

export interface Flags {
  "dark-mode": boolean;
  "limits": { "items": number };
  "page-size": Flag_page_size.Value;
}

export type AgentCode = "a-actions" | "a-draft" | "a-headline" | "a-learn" | "a-notes" | "a-paused" | "a-price" | "a-redirect" | "a-team" | "x-page-size";
export type GoalCode = "g-buy" | "g-click" | "g-layer" | "g-seen" | "g-submit" | "g-thanks";
export type Trait = "segment:big" | "spend:high" | "status:lapsed" | "status:new" | "status:vip";
export type FlagKey = "dark-mode" | "limits" | "page-size";

// @ts-ignore: the types are of use without the package too
declare module "waxwing" {
  interface Register {
    choices: Choices;
    goal: GoalCode;
    trait: Trait;
    flags: Flags;
  }
}
