import { address, navigate } from "./address.ts";

/** Whether a text from the address is a value that the filter can have. */
type Accepts = (text: string) => boolean;

export const isOneOf =
  (values: (string | number)[]): Accepts =>
  (text) =>
    values.some((value) => String(value) === text);

/**
 * Filters that live in the address's query, so that a reload, a pasted link and Back keep them. Anyone can
 * write an address, so a value that its filter does not accept counts as absent.
 *
 * @example
 * const filters = useFilters({ stage: isOneOf(["qa", "live"]) });
 * <SelectField label="Stage" options={["qa", "live"]} {...filters.select("stage")} />;
 */
export function useFilters<Name extends string>(accepts: Record<Name, Accepts>) {
  type Values = Partial<Record<Name, string>>;
  const search = new URLSearchParams(address.value.search);
  const values: Values = {};
  const ignored: Name[] = [];
  for (const name of Object.keys(accepts) as Name[]) {
    const text = search.get(name);
    if (text === null) continue;
    if (accepts[name](text)) values[name] = text;
    else if (text) ignored.push(name);
  }

  /** The current address with these changes. Other parts of the page have filters in it too. */
  function hrefWith(changes: Values) {
    const { pathname, search: current } = address.peek();
    const next = new URLSearchParams(current);
    for (const name of ignored) next.delete(name);
    for (const [name, text] of Object.entries(changes) as [Name, string | undefined][]) {
      const isUnset = text === undefined || (text === "" && !accepts[name](text));
      if (isUnset) next.delete(name);
      else next.set(name, text);
    }
    const query = next.toString();
    return query ? `#${pathname}?${query}` : `#${pathname}`;
  }

  function set(changes: Values) {
    const href = hrefWith(changes);
    if (href !== `#${address.peek().href}`) navigate(href);
  }

  /** All the keystrokes in one field are one step for Back. */
  function type(name: Name, text: string) {
    const replace = address.peek().state.typedIn === name;
    navigate(hrefWith({ [name]: text } as Values), { replace, typedIn: name });
  }

  return {
    values,
    /** The filters to which the address gives a value that they cannot have. */
    ignored,
    /** `undefined` removes a filter. */
    set,
    type,
    /** The props of a field in which one chooses. */
    select: (name: Name) => ({
      value: values[name],
      onChange: (text: string) => set({ [name]: text } as Values),
    }),
    /** The props of a field in which one types. */
    input: (name: Name) => ({ value: values[name], onChange: (text: string) => type(name, text) }),
  };
}
