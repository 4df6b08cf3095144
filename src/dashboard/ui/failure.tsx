import type { ComponentChildren } from "preact";
import type { Problem } from "../../project/problems.ts";
import { ApiError } from "../api/answer.ts";
import { Notice } from "./notice.tsx";

export const Problems = ({ problems }: { problems: Problem[] }) => (
  <ul class="problems">
    {problems.map(({ file, line, column, message }) => (
      <li key={`${line} ${column} ${message}`}>
        {message} <small class="muted">{`${file}:${line}:${column}`}</small>
      </li>
    ))}
  </ul>
);

export function Failure({ error, children }: { error: Error | null; children?: ComponentChildren }) {
  if (!error) return null;
  const problems = error instanceof ApiError ? error.problems.filter(({ warning }) => !warning) : [];
  return (
    <Notice kind="error" title={problems.length ? "Nothing was changed" : undefined}>
      {problems.length ? <Problems problems={problems} /> : <p>{error.message.replace(/\.?$/, ".")}</p>}
      {children}
    </Notice>
  );
}
