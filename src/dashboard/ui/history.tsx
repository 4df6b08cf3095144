import { useQuery } from "@tanstack/preact-query";
import {
  type DefinitionId,
  type ListedRevision,
  restoreRevision,
  revisionsQuery,
} from "../api/definitions.ts";
import { isOneOf, useFilters } from "../routing/use-filters.ts";
import { Card } from "./card.tsx";
import { DialogButton } from "./dialog.tsx";
import { Difference } from "./difference.tsx";
import { formatTime } from "./format-time.ts";
import { Loaded } from "./loaded.tsx";
import { Table } from "./table.tsx";

const SOURCES: Record<string, string> = { dashboard: "Dashboard", api: "Admin API", disk: "Files" };

interface Props {
  of: DefinitionId;
  /** That of the state on screen, so that a restore cannot overwrite someone else's change. */
  etag?: string;
  onRestored(): Promise<unknown>;
}

function Revisions({ of, etag, onRestored, revisions }: Props & { revisions: ListedRevision[] }) {
  const numbers = revisions.map(({ number }) => number);
  const filters = useFilters({ revision: isOneOf(numbers), against: isOneOf(numbers) });
  const shown = numbers.find((number) => String(number) === filters.values.revision);
  const compare = (number: number) => filters.set({ revision: String(number), against: undefined });
  const restore = (number: number) => (comment: string) =>
    restoreRevision(of, number, { etag, comment }).then(onRestored);
  return (
    <>
      <Card title="History" hint="Every saved change, and every edit found in the files.">
        <Table label="Revisions" heads={["Revision", "When", "Comment", "Through", ["Actions", "number"]]}>
          {revisions.map(({ number, time, comment, source, deleted }, index) => (
            <tr key={number}>
              <th scope="row">
                {number} {index === 0 && <span class="badge">Current</span>}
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
                    onClick={() => compare(number)}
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
      {shown && <Difference key={shown} of={of} number={shown} numbers={numbers} />}
    </>
  );
}

export function RevisionHistory(props: Props) {
  const query = useQuery(revisionsQuery(props.of, props.etag));
  return <Loaded from={query}>{(revisions) => <Revisions {...props} revisions={revisions} />}</Loaded>;
}
