export { selectorForAllLike } from "./all-like.ts";
export { matchesOf } from "./matches-of.ts";
export { selectorFor } from "./selector-for.ts";
