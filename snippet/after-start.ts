/** Tasks that must wait until the agents have made their first decisions. `start` runs them. */
export const afterStart: (() => void)[] = [];
