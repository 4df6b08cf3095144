import type { Filter } from "../store/store.ts";

export type Line = Record<string, unknown>;

/** What an export holds, in either format. */
export interface Sheet {
  columns: string[];
  pages: AsyncIterable<Line[]>;
}

export interface SheetRequest extends Filter {
  /** Adds columns for the automatic segments. */
  segments?: boolean;
}

export const spaced = (list: string) => list.replaceAll(",", " ");
