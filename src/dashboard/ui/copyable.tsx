import { useRef, useState } from "preact/hooks";

const COPIED_MS = 2000;

interface Props {
  text: string;
  label: string;
  /** Keeps the line breaks, also in a copy of the selection. */
  multiline?: boolean;
}

export function Copyable({ text, label, multiline }: Props) {
  const [isCopied, setCopied] = useState(false);
  const code = useRef<HTMLElement>(null);
  async function copy() {
    getSelection()?.selectAllChildren(code.current as HTMLElement);
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // The clipboard API is missing on plain HTTP, and may be refused elsewhere. This copies the selection.
      document.execCommand("copy");
    }
    setCopied(true);
    setTimeout(() => setCopied(false), COPIED_MS);
  }
  return (
    <div class={multiline ? "copyable multiline" : "copyable"}>
      <code ref={code}>{text}</code>
      <button type="button" onClick={copy} aria-live="polite">
        {isCopied ? "Copied" : `Copy ${label}`}
      </button>
    </div>
  );
}
