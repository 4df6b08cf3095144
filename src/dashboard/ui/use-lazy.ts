import { useEffect, useState } from "preact/hooks";

/**
 * A module that is loaded when it is first shown, or `undefined` until then. A library that cannot be
 * fetched, or throws as it starts, then costs only the nearest `Boundary`, and not the whole dashboard.
 */
export function useLazy<Module>(load: () => Promise<Module>) {
  const [{ module, error }, setState] = useState<{ module?: Module; error?: Error }>({});
  useEffect(() => {
    load().then(
      (loaded) => setState({ module: loaded }),
      (cause) => {
        // An upgrade renames these files, and browsers remember a failed import until the page is reloaded.
        const message = `Its code did not load. Save your work, then reload the page. (${cause})`;
        setState({ error: new Error(message, { cause }) });
      },
    );
  }, []);
  if (error) throw error;
  return module;
}
