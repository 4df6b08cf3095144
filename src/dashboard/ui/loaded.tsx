import type { UseQueryResult } from "@tanstack/preact-query";
import type { ComponentChildren } from "preact";
import { Failure } from "./failure.tsx";

interface Props<Data> {
  from: UseQueryResult<Data>;
  children(data: Data): ComponentChildren;
}

/** A query's data, or why it is not there. Data stays on screen when a later refresh fails. */
export function Loaded<Data>({ from: { data, error, refetch }, children }: Props<Data>) {
  return (
    <>
      <Failure error={error}>
        <button type="button" onClick={() => refetch()}>
          Try again
        </button>
      </Failure>
      {data !== undefined && children(data)}
      {data === undefined && !error && (
        <p class="loading" role="status">
          Loading…
        </p>
      )}
    </>
  );
}
