import { useState } from "preact/hooks";
import type { Revision } from "../../project/editing/revisions.ts";
import { get, request } from "../api.ts";
import { useLoad } from "../hooks.ts";
import { Card } from "./card.tsx";
import { DialogButton } from "./dialog.tsx";
import { SelectField } from "./fields.tsx";
import { formatTime } from "./format-time.ts";
import { Loaded } from "./loaded.tsx";
import { Table } from "./table.tsx";

const SOURCES: Record<string, string> = { dashboard: "Dashboard", api: "Admin API", disk: "Files" };

function Difference({ path, number, numbers }: { path: string; number: number; numbers: number[] }) {
  const [against, setAgainst] = useState(String(number - 1));
  const revision = useLoad(
    () => get<{ diff: string }>(`${path}/revisions/${number}?against=${against}`),
    against,
  );
  const others = numbers
    .filter((other) => other !== number)
    .map((other): [string, string] => [`${other}`, `Revision ${other}`]);
  const kindOf = (line: string) => ({ "+": "added", "-": "removed", "@": "muted" })[line[0] ?? ""];
  return (
    <Card
      title={`What revision ${number} changed`}
      actions={
        <SelectField
          label="Compared with"
          value={against}
          onChange={setAgainst}
          options={[...others, ["0", "Nothing"]]}
        />
      }
    >
      <Loaded from={revision}>
        {({ diff }) => (
          <pre class="diff">
            {diff.includes("@@")
              ? diff
                  .slice(diff.indexOf("@@"))
                  .split("\n")
                  .map((line, index) => (
                    <span key={index} class={kindOf(line)}>
                      {line}
                    </span>
                  ))
              : "They are the same."}
          </pre>
        )}
      </Loaded>
    </Card>
  );
}

/** `etag` is that of the state on screen, so that a restore cannot overwrite someone else's change. */
export function RevisionHistory({
  path,
  etag,
  onRestored,
}: {
  path: string;
  etag?: string;
  onRestored(): Promise<unknown>;
}) {
  const revisions = useLoad(() => get<(Revision & { deleted: boolean })[]>(`${path}/revisions`), etag);
  const [shown, setShown] = useState<number>();
  const restore = (number: number) => (comment: string) =>
    request("POST", `${path}/revisions/${number}/restore`, { etag, comment }).then(onRestored);
  return (
    <Loaded from={revisions}>
      {(list) => (
        <>
          <Card title="History" hint="Every saved change, and every edit found in the files.">
            <Table
              label="Revisions"
              heads={["Revision", "When", "Comment", "Through", ["Actions", "number"]]}
            >
              {list.map(({ number, time, comment, source, deleted }, index) => (
                <tr key={number}>
                  <th scope="row">
                    {number} {!index && <span class="badge">Current</span>}
                  </th>
                  <td>{formatTime(time)}</td>
                  <td class="wrap">
                    {comment || <span class="muted">{deleted ? "Deleted" : "No comment"}</span>}
                  </td>
                  <td>{SOURCES[source]}</td>
                  <td>
                    <div class="row end">
                      <button
                        type="button"
                        class="quiet"
                        aria-pressed={shown === number}
                        onClick={() => setShown(number)}
                      >
                        Compare
                      </button>
                      {index > 0 && !deleted && (
                        <DialogButton
                          label="Restore"
                          kind="quiet"
                          title={`Restore revision ${number}?`}
                          verb="Restore"
                          onSubmit={restore(number)}
                        >
                          <p>
                            Everything goes back to how it was then, including whether it is live. The present
                            state stays in the history.
                          </p>
                        </DialogButton>
                      )}
                    </div>
                  </td>
                </tr>
              ))}
            </Table>
          </Card>
          {shown && (
            <Difference key={shown} path={path} number={shown} numbers={list.map(({ number }) => number)} />
          )}
        </>
      )}
    </Loaded>
  );
}
