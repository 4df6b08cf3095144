/** What is wrong with one cell. The caller knows its place. */
export class CellError extends Error {}

/** The file could mean two things, so every further cell would say the same. */
export class Ambiguity extends CellError {}
