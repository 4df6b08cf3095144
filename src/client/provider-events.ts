import type { Provider } from "@openfeature/server-sdk";

type Handler = (details?: object) => unknown;

/** What the SDK asks of a provider's `events`. Its own class would make this entry fail to load without the SDK. */
export function providerEvents() {
  const handlers = new Map<string, Handler[]>();
  const getHandlers = (type: string) => handlers.get(type) ?? [];
  const events = {
    getHandlers,
    addHandler: (type: string, handler: Handler) => void handlers.set(type, [...getHandlers(type), handler]),
    removeHandler: (type: string, handler: Handler) =>
      void handlers.set(
        type,
        getHandlers(type).filter((other) => other !== handler),
      ),
    removeAllHandlers: (type?: string) => (type ? void handlers.delete(type) : handlers.clear()),
    setLogger: () => events,
    emit(type: string, details?: object) {
      for (const handler of getHandlers(type)) handler(details);
    },
  };
  return events as typeof events & NonNullable<Provider["events"]>;
}
