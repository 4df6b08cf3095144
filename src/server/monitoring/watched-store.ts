import type { Store } from "../../results/store/store.ts";
import { Unavailable } from "../http/failure.ts";

const fail = (error: Error) =>
  Promise.reject(new Unavailable(error.message || String(error), { cause: error }));

/** The same store, whose failures can be told from our own mistakes and answered with 503. */
export function watchedStore(store: Store): Store {
  const watched = Object.entries(store).map(([name, method]) => [
    name,
    (...args: unknown[]) => {
      const result = method(...args);
      return result instanceof Promise ? result.catch(fail) : result;
    },
  ]);
  return Object.fromEntries(watched);
}
