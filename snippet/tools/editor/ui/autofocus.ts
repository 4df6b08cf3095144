import { useLayoutEffect, useRef } from "preact/hooks";

/** For a part that opens on request. Its first field gets the focus, and that goes back when the part closes. */
export function useAutofocus<Part extends HTMLElement>() {
  const ref = useRef<Part>(null);
  useLayoutEffect(() => {
    const root = ref.current?.getRootNode() as ShadowRoot;
    const before = root.activeElement as HTMLElement | null;
    const field = ref.current?.querySelector<HTMLInputElement>("input:not([type=file]), textarea, select");
    field?.focus();
    field?.select?.();
    return () => {
      if (ref.current?.contains(root.activeElement)) before?.focus();
    };
  }, []);
  return ref;
}
