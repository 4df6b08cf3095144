/** What is wrong with one cell. */
export class CellError extends Error {
  /** Counts from 0. The reader of a cell's text does not know it, so its caller fills it in. */
  column: number;

  constructor(message: string, column = 0) {
    super(message);
    this.column = column;
  }
}

/** The file could mean two things, so every further cell would say the same. */
export class Ambiguity extends CellError {}
