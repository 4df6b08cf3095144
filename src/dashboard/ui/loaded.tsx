import type { UseQueryResult } from "@tanstack/preact-query";
import type { ComponentChildren } from "preact";
import { Boundary } from "./boundary.tsx";
import { Failure } from "./failure.tsx";

interface Props<Data> {
  from: UseQueryResult<Data>;
  children(data: Data): ComponentChildren;
}

/** A boundary catches only what the components inside it throw, so `render` is called by one. */
const Shown = <Data,>({ data, render }: { data: Data; render: Props<Data>["children"] }) => (
  <>{render(data)}</>
);

/** A query's data, or why it is not there. Data stays on screen when a later refresh fails. */
export function Loaded<Data>({ from: { data, error, refetch }, children }: Props<Data>) {
  return (
    <>
      <Failure error={error}>
        <button type="button" onClick={() => refetch()}>
          Try again
        </button>
      </Failure>
      {data !== undefined && (
        <Boundary>
          <Shown data={data} render={children} />
        </Boundary>
      )}
      {data === undefined && !error && (
        <p class="loading" role="status">
          Loading…
        </p>
      )}
    </>
  );
}
