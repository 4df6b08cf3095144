import type { Visit } from "../../src/core/conditions/visit.ts";

// What only the QA build knows about a project.

/** One item of a list of conditions, with the comparisons inside it. */
export type Explained = [
  holds: (visit?: Visit) => boolean,
  parts: [label: string, actual: (visit?: Visit) => unknown][],
];

export interface AgentNotes {
  _name?: string;
  _status: string;
  _qaOnly?: boolean;
  _choiceNames: string[];
  _conds: Explained[];
  _edits: number;
  /** A script has run that gave us no cleanup, so only a reload can undo it. */
  _irreversible?: boolean;
}

export interface ActionNotes {
  _module: string;
  _selector?: string;
  _destination?: string;
  /** The run in which a script last ran. */
  _ranIn?: { _partOf?: object };
  /** For `wa-edit-text`: some match has had the words to change. */
  _hasFoundText?: boolean;
}
