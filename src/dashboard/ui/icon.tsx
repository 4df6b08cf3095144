import type { IconNode } from "lucide";
import { h } from "preact";

export const Icon = ({ of }: { of: IconNode }) =>
  h(
    "svg",
    { class: "icon", viewBox: "0 0 24 24", "aria-hidden": true },
    ...of.map(([tag, shape]) => h(tag as "path", shape as object)),
  );
