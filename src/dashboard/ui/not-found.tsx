import type { ComponentChildren } from "preact";
import { Empty } from "./empty.tsx";
import { Page } from "./page.tsx";

interface Props {
  title: string;
  /** A link to somewhere that does exist. */
  children: ComponentChildren;
}

export const NotFound = ({ title, children }: Props) => (
  <Page title="Not found">
    <Empty title={title}>{children}</Empty>
  </Page>
);
