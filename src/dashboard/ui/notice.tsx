import type { ComponentChildren } from "preact";

interface Props {
  kind: "info" | "good" | "warning" | "error";
  title?: string;
  children?: ComponentChildren;
}

export const Notice = ({ kind, title, children }: Props) => (
  <div class={`notice ${kind}`} role={kind === "error" ? "alert" : "status"}>
    {title && <strong>{title}</strong>}
    {children}
  </div>
);
