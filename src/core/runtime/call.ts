import type { Seen } from "../conditions/visit.ts";
import type { ExecResult, Runtime, Session } from "./types.ts";

/** What the commands of one call share. Nothing in it is recorded until all of them have succeeded. */
export interface Call {
  _runtime: Runtime;
  _session: Session;
  /** What is to be remembered of the visitor. */
  _changes: Seen;
  _observations: Parameters<Session["_commit"]>[1];
  /** The visitor's traits for no agent in particular. */
  _generalTraits: string[];
  /** Those, and the traits that rules added for the agents that selected. */
  _allTraits: string[];
  _result: ExecResult;
}

/** What is known of the visitor, with the changes of the call's earlier commands. */
export const recall = ({ _changes: changes, _session: session }: Call, key: string) =>
  Object.hasOwn(changes, key) ? changes[key] : session._visit.seen[key];
