import { useEffect, useRef, useState } from "preact/hooks";
import type { Controlled } from "./fields.tsx";

/** A code editor. Its library is loaded when one is first shown. */
export function CodeField({
  label,
  value = "",
  onChange,
  readOnly,
}: { label: string; readOnly?: boolean } & Controlled<string>) {
  const host = useRef<HTMLDivElement>(null);
  const latest = useRef({ value, onChange });
  latest.current = { value, onChange };
  const [editor, setEditor] = useState<{ show(text: string): void; destroy(): void }>();
  useEffect(() => {
    import("./code-editor.ts").then(({ mountEditor }) => {
      if (host.current)
        setEditor(
          mountEditor(host.current, {
            label,
            readOnly,
            text: latest.current.value,
            onChange: (text) => latest.current.onChange(text),
          }),
        );
    });
  }, []);
  useEffect(() => editor?.show(latest.current.value), [value, editor]);
  useEffect(() => () => editor?.destroy(), [editor]);
  return (
    <div class="field">
      <span class="label">{label}</span>
      <div class="code-editor" ref={host} />
    </div>
  );
}
