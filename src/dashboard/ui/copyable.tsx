import { useRef, useState } from "preact/hooks";

const COPIED_MS = 2000;

export function Copyable({ text, label }: { text: string; label: string }) {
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
    <div class="copyable">
      <code ref={code}>{text}</code>
      <button type="button" onClick={copy} aria-live="polite">
        {isCopied ? "Copied" : `Copy ${label}`}
      </button>
    </div>
  );
}
