import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Boundary } from "./boundary.tsx";

interface Props {
  title: string;
  lead?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Page({ title, lead, actions, children }: Props) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · Waxwing`;
  }, [title]);
  // So that the keyboard and a screen reader start from the new page.
  useEffect(() => heading.current?.focus(), []);
  return (
    <>
      <div class="page-head">
        <div>
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {lead && <div class="lead row">{lead}</div>}
        </div>
        <div class="row">
          <Boundary>{actions}</Boundary>
        </div>
      </div>
      <Boundary>{children}</Boundary>
    </>
  );
}
