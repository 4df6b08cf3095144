import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Problem } from "../../project/problems.ts";
import { ApiError } from "../api.ts";
import type { Loading } from "../hooks.ts";

interface Parent {
  children?: ComponentChildren;
}

export function Page({
  title,
  lead,
  actions,
  children,
}: Parent & { title: string; lead?: ComponentChildren; actions?: ComponentChildren }) {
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
        <div class="row">{actions}</div>
      </div>
      {children}
    </>
  );
}

export const Card = ({
  title,
  hint,
  actions,
  children,
}: Parent & { title: string; hint?: ComponentChildren; actions?: ComponentChildren }) => (
  <section class="card">
    <div class="card-head">
      <div>
        <h2>{title}</h2>
        {hint && <p class="muted">{hint}</p>}
      </div>
      {actions && <div class="row">{actions}</div>}
    </div>
    {children}
  </section>
);

export const Notice = ({
  kind,
  title,
  children,
}: Parent & { kind: "info" | "good" | "warning" | "error"; title?: string }) => (
  <div class={`notice ${kind}`} role={kind === "error" ? "alert" : "status"}>
    {title && <strong>{title}</strong>}
    {children}
  </div>
);

export const Empty = ({ title, children }: Parent & { title: string }) => (
  <div class="empty">
    <strong>{title}</strong>
    <p class="muted">{children}</p>
  </div>
);

export const Problems = ({ problems }: { problems: Problem[] }) => (
  <ul class="problems">
    {problems.map(({ file, line, column, message }) => (
      <li key={`${line} ${column} ${message}`}>
        {message} <small class="muted">{`${file}:${line}:${column}`}</small>
      </li>
    ))}
  </ul>
);

export function Failure({ error, children }: Parent & { error?: Error }) {
  if (!error) return null;
  const problems = error instanceof ApiError ? error.problems.filter(({ warning }) => !warning) : [];
  return (
    <Notice kind="error" title={problems.length ? "Nothing was changed" : undefined}>
      {problems.length ? <Problems problems={problems} /> : <p>{error.message.replace(/\.?$/, ".")}</p>}
      {children}
    </Notice>
  );
}

export const Loaded = <Data,>({
  from: { data, error, reload },
  children,
}: {
  from: Loading<Data>;
  children(data: Data): ComponentChildren;
}) => (
  <>
    <Failure error={error}>
      <button type="button" onClick={reload}>
        Try again
      </button>
    </Failure>
    {data
      ? children(data)
      : !error && (
          <p class="loading" role="status">
            Loading…
          </p>
        )}
  </>
);

/** A wide table scrolls by itself, also by keyboard. */
export const Table = ({
  label,
  heads,
  children,
}: Parent & { label: string; heads: (string | [label: string, kind: string])[] }) => (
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

export function Copyable({ text, label }: { text: string; label: string }) {
  const [isCopied, setCopied] = useState(false);
  const code = useRef<HTMLElement>(null);
  async function copy() {
    getSelection()?.selectAllChildren(code.current as HTMLElement);
    // The clipboard API is missing on plain HTTP.
    await (navigator.clipboard?.writeText(text) ?? Promise.reject()).catch(() =>
      document.execCommand("copy"),
    );
    setCopied(true);
    setTimeout(() => setCopied(false), 2000);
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

export const formatTime = (time: string | number) =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
