import type { ComponentChildren } from "preact";

/** A column's heading, with a class if its cells are not plain text. */
export type Head = string | [label: string, kind: "number" | "bar"];

interface Props {
  label: string;
  heads: Head[];
  children?: ComponentChildren;
}

/** A wide table scrolls by itself, also by keyboard. */
export const Table = ({ label, heads, children }: Props) => (
  // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus
  <section class="scroll" aria-label={`Table: ${label}`} tabIndex={0}>
    <table>
      <thead>
        <tr>
          {heads.map((head) => (
            <th key={head} scope="col" class={typeof head === "string" ? "" : head[1]}>
              {typeof head === "string" ? head : head[0]}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  </section>
);
