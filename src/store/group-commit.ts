/**
 * Gathers the items of concurrent callers into one commit, since a commit costs a disk flush whatever its
 * size. Each caller's promise settles with the commit that held its items.
 */
export function groupCommits<Item>(commit: (items: Item[]) => Promise<void>) {
  let waiting: { items: Item[][]; done: Promise<void> } | undefined;
  let previous: Promise<unknown> = Promise.resolve();

  return {
    add(items: Item[]): Promise<void> {
      if (!waiting) {
        const group: Item[][] = [];
        // Yielding once lets the requests that are already readable join.
        const done = previous
          .then(() => new Promise((resolve) => setImmediate(resolve)))
          .then(() => {
            waiting = undefined;
            return commit(group.flat());
          });
        previous = done.catch(() => {});
        waiting = { items: group, done };
      }
      waiting.items.push(items);
      return waiting.done;
    },
    drain: () => previous,
  };
}
