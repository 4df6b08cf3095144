import { useEffect, useRef, useState } from "preact/hooks";
import { Boundary } from "./boundary.tsx";
import type { Controlled } from "./fields.tsx";
import { useLazy } from "./use-lazy.ts";

type Props = { label: string; readOnly?: boolean } & Controlled<string>;

function CodeEditor({ label, value = "", onChange, readOnly }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const latest = useRef({ value, onChange });
  latest.current = { value, onChange };
  const library = useLazy(() => import("./code-editor.ts"));
  const [editor, setEditor] = useState<{ show(text: string): void }>();
  useEffect(() => {
    if (!library || !host.current) return;
    const mounted = library.mountEditor(host.current, {
      label,
      readOnly,
      text: latest.current.value,
      onChange: (text) => latest.current.onChange(text),
    });
    setEditor(mounted);
    return () => mounted.destroy();
  }, [library]);
  useEffect(() => editor?.show(latest.current.value), [value, editor]);
  return <div class="code-editor" ref={host} />;
}

export const CodeField = (props: Props) => (
  <div class="field">
    <span class="label">{props.label}</span>
    <Boundary>
      <CodeEditor {...props} />
    </Boundary>
  </div>
);
