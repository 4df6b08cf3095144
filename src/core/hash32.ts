import murmur from "murmurhash3js-revisited";

/** In the browser script the compiler swaps this module for that one function, cut out of the library. */
export const hash32 = murmur.x86.hash32;
