import { attempt } from "../attempt.ts";

/** What other code gets in place of a property's real value. */
export type View = (real: never, node: never) => unknown;

/** The property that the page's code read before the one that it is reading now. */
export let lastRead: string;

/** The objects that have our accessors, and how to take those off again. */
const covered = /* @__PURE__ */ new Set<object>();
const undos: (() => void)[] = [];

let showsRealDom: boolean;

/** Runs code of ours, or of a variation, which must see the DOM as it is. No error gets out. */
export const withRealDom = (task: () => unknown) => {
  if (!WITH.mask) return attempt(task);
  const outer = showsRealDom;
  showsRealDom = true;
  attempt(task);
  showsRealDom = outer;
};

/** For the visual editor, which reads the page from everywhere once someone is at work in it. */
export const showRealDom = (isReal: boolean) => {
  showsRealDom = isReal;
};

/** Svelte keeps the getters that it finds at its start, so ours may be called after they were taken off. */
export const isCovering = () => covered.size && !showsRealDom;

// Reflect throughout: a form refuses a property by the name of one of its fields, and Object would throw there.
// https://webidl.spec.whatwg.org/#legacy-platform-object-defineownproperty
const coverProperty = (target: object, name: string, view: View) => {
  const own = Reflect.getOwnPropertyDescriptor(target, name);
  // The property as it would be without us.
  const below = Object.create(Reflect.getPrototypeOf(target), own ? { [name]: own } : {});
  const get = function (this: never) {
    const real = Reflect.get(below, name, this) as never;
    const seen = isCovering() ? view(real, this) : real;
    lastRead = name;
    return seen;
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
  undos.push(() => {
    // If the page has replaced or wrapped ours, that stays.
    if (Reflect.getOwnPropertyDescriptor(target, name)?.get !== get) return;
    if (own) Reflect.defineProperty(target, name, own);
    else Reflect.deleteProperty(target, name);
  });
};

/** Puts accessors on one node, or one prototype, for those of the views that it has a property for. */
export const cover = (target: object, views: Record<string, View>) => {
  if (covered.has(target)) return;
  covered.add(target);
  for (const [name, view] of Object.entries(views)) if (name in target) coverProperty(target, name, view);
};

export const uncoverAll = () => {
  for (const undo of undos.splice(0)) undo();
  covered.clear();
};
