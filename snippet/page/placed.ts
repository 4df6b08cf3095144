// The nodes that actions have inserted or moved. Actions fill this in, and the mask reads it.

/** With the rank of each. New text or HTML covers only those with a lower rank than its own. */
export const placed = /* @__PURE__ */ new WeakMap<Node, number>();

/** A moved node's time away from where the page put it. */
export interface Stay {
  _node: ChildNode;
  /** A marker that keeps the node's old place. */
  _home: Comment;
  /** A marker that follows the node in its new place. */
  _end: Comment;
  /** Where we put the node. If it is elsewhere, the page has taken it. */
  _parent?: Node | null;
  /** The changes that want to move it. The last one decides. */
  _changes: object[];
}

/** By the moved node, and by each of its markers. */
export const stays = /* @__PURE__ */ new WeakMap<Node, Stay>();
