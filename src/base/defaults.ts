export const DEFAULT_PORT = 4700;

/** The data sets that hold Waxwing's own counts. Any other is imported. */
export const OWN_DATASETS = ["production", "qa"];
