// Not `Node.ELEMENT_NODE` and so on: a page may have a `Node` of its own, and numbers are shorter once built.
export const ELEMENT_NODE = 1;
export const TEXT_NODE = 3;
export const COMMENT_NODE = 8;
