/** What other code gets in place of a property's real value. */
export type View = (real: never, node: never) => unknown;

/** For each object that has our accessors, how to take them off again. */
const covered = new Map<object, (() => void)[]>();

let showsRealDom: boolean;

/** Runs code of ours, or of a variation, which must see the DOM as it is. */
export const withRealDom = (task: () => void) => {
  if (!WITH.mask) return task();
  const outer = showsRealDom;
  showsRealDom = true;
  try {
    task();
  } finally {
    showsRealDom = outer;
  }
};

/** Svelte keeps the getters that it finds at its start, so ours may be called after they were taken off. */
export const isCovering = () => covered.size && !showsRealDom;

// Reflect throughout, because a form refuses to give up the name of one of its fields, and Object would throw.
const coverProperty = (target: object, name: string, view: View) => {
  const own = Reflect.getOwnPropertyDescriptor(target, name);
  // The property as it would be without us.
  const below = Object.create(Reflect.getPrototypeOf(target), own ? { [name]: own } : {});
  const get = function (this: never) {
    const real = Reflect.get(below, name, this) as never;
    return isCovering() ? view(real, this) : real;
  };
  Reflect.defineProperty(target, name, {
    configurable: true,
    get,
    set(value) {
      // A method has no setter: the page is putting its own in our place.
      if (!Reflect.set(below, name, value, this))
        Reflect.defineProperty(this, name, { value, writable: true });
    },
  });
  return () => {
    // If the page has replaced or wrapped ours, that stays.
    if (Reflect.getOwnPropertyDescriptor(target, name)?.get !== get) return;
    if (own) Reflect.defineProperty(target, name, own);
    else Reflect.deleteProperty(target, name);
  };
};

/** Puts accessors on one node, or one prototype, for those of the views that it has a property for. */
export const cover = (target: object, views: Record<string, View>) => {
  if (covered.has(target)) return;
  covered.set(
    target,
    Object.entries(views).flatMap(([name, view]) =>
      name in target ? coverProperty(target, name, view) : [],
    ),
  );
};

export const uncoverAll = () => {
  for (const undo of [...covered.values()].flat()) undo();
  covered.clear();
};
