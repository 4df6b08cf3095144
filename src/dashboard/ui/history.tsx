import { useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { type DefinitionId, differenceQuery, restoreRevision, revisionsQuery } from "../api/definitions.ts";
import { Card } from "./card.tsx";
import { DialogButton } from "./dialog.tsx";
import { SelectField } from "./fields.tsx";
import { formatTime } from "./format-time.ts";
import { Loaded } from "./loaded.tsx";
import { Table } from "./table.tsx";

const SOURCES: Record<string, string> = { dashboard: "Dashboard", api: "Admin API", disk: "Files" };

function Difference({ of, number, numbers }: { of: DefinitionId; number: number; numbers: number[] }) {
  const [against, setAgainst] = useState(String(number - 1));
  const revision = useQuery(differenceQuery(of, number, against));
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
  of,
  etag,
  onRestored,
}: {
  of: DefinitionId;
  etag?: string;
  onRestored(): Promise<unknown>;
}) {
  const revisions = useQuery(revisionsQuery(of, etag));
  const [shown, setShown] = useState<number>();
  const restore = (number: number) => (comment: string) =>
    restoreRevision(of, number, { etag, comment }).then(onRestored);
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
            <Difference key={shown} of={of} number={shown} numbers={list.map(({ number }) => number)} />
          )}
        </>
      )}
    </Loaded>
  );
}
