import { Upload } from "lucide";
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { UPLOAD_TYPES } from "../../../../src/core/uploads.ts";
import { Icon } from "./icon.tsx";

interface Props {
  label: string;
  kind?: string;
  onFile(file: File): unknown;
  children?: ComponentChildren;
}

/** Opens the file dialog, and takes a file that is dropped on it. */
export function UploadButton({ label, kind, onFile, children }: Props) {
  const input = useRef<HTMLInputElement>(null);
  function take(files?: FileList | null) {
    if (files?.[0]) onFile(files[0]);
    // Or choosing the same file again would do nothing.
    if (input.current) input.current.value = "";
  }
  return (
    <>
      <button
        type="button"
        class={kind}
        onClick={() => input.current?.click()}
        onDragOver={(event) => event.preventDefault()}
        onDrop={(event) => {
          event.preventDefault();
          take(event.dataTransfer?.files);
        }}
      >
        {children}
        <Icon of={Upload} />
        {label}
      </button>
      <input
        ref={input}
        hidden
        type="file"
        accept={UPLOAD_TYPES.join()}
        onChange={({ currentTarget }) => take(currentTarget.files)}
      />
    </>
  );
}
