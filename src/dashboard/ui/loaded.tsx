import type { ComponentChildren } from "preact";
import type { Loading } from "../hooks.ts";
import { Failure } from "./failure.tsx";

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
