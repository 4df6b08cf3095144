import type { ComponentChildren } from "preact";
import { Boundary } from "./boundary.tsx";

interface Props {
  title: string;
  hint?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export const Card = ({ title, hint, actions, children }: Props) => (
  <section class="card">
    <div class="card-head">
      <div>
        <h2>{title}</h2>
        {hint && <p class="muted">{hint}</p>}
      </div>
      {actions && <div class="row">{actions}</div>}
    </div>
    <Boundary>{children}</Boundary>
  </section>
);
