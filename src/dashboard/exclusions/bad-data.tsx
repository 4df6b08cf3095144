import { useMutation, useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { counted } from "../../base/format.ts";
import { exclusionsQuery, findSuspects, removeExclusion } from "../api/exclusions.ts";
import { queryClient } from "../api/query-client.ts";
import { recount } from "../api/results.ts";
import { Card } from "../ui/card.tsx";
import { Failure } from "../ui/failure.tsx";
import { formatTime } from "../ui/format-time.ts";
import { Notice } from "../ui/notice.tsx";
import { Table } from "../ui/table.tsx";
import { useCanEdit } from "../workspace-context.ts";
import { ExcludeDialog } from "./exclude-dialog.tsx";
import { SuspectTables } from "./suspects.tsx";

async function recountAll() {
  const { data } = await recount();
  await queryClient.invalidateQueries({ queryKey: ["results"] });
  return `Recounted every test. That changed the counts of ${counted(data.visitors, "visitor")}.`;
}

/** What is excluded from one test's counts, and the means to find and exclude more. */
export function BadData({ agent }: { agent: string }) {
  const canEdit = useCanEdit();
  const exclusions = useQuery(exclusionsQuery).data?.filter((each) => (each.agent ?? agent) === agent) ?? [];
  const [outcome, setOutcome] = useState<string>();
  const search = useMutation({ mutationFn: findSuspects });
  function onDone(message: string) {
    setOutcome(message);
    search.reset();
  }
  const job = useMutation({ mutationFn: (work: () => Promise<string>) => work(), onSuccess: onDone });
  const isBusy = job.isPending || search.isPending;
  if (!canEdit && !exclusions.length) return null;

  return (
    <Card title="Bad data" hint="Take made-up visitors, bots or a wrong amount out of the counts.">
      {canEdit && (
        <div class="row">
          <button type="button" disabled={isBusy} onClick={() => search.mutate(agent)}>
            Find bad data
          </button>
          <ExcludeDialog
            label="Exclude a visitor"
            agent={agent}
            suggestion={{ visitor: "" }}
            onDone={onDone}
          />
          <ExcludeDialog label="Exclude a time range" agent={agent} suggestion={{}} onDone={onDone} />
          <button type="button" disabled={isBusy} onClick={() => job.mutate(recountAll)}>
            Recount
          </button>
        </div>
      )}
      <Failure error={job.error ?? search.error} />
      {isBusy && <Notice kind="info">Reading the stored events…</Notice>}
      {outcome && !isBusy && !search.data && <Notice kind="good">{outcome}</Notice>}
      {search.data && <SuspectTables agent={agent} suspects={search.data} onDone={onDone} />}
      {exclusions.length > 0 && (
        <Table label="Exclusions" heads={["Excluded", "Why", "Added", ...(canEdit ? ["Action"] : [])]}>
          {exclusions.map(({ id, covers, reason, at }) => (
            <tr key={id}>
              <td class="wrap">{covers}</td>
              <td class="wrap">{reason}</td>
              <td>{formatTime(at)}</td>
              {canEdit && (
                <td>
                  <button
                    type="button"
                    disabled={isBusy}
                    onClick={() => job.mutate(() => removeExclusion(id))}
                  >
                    Undo
                  </button>
                </td>
              )}
            </tr>
          ))}
        </Table>
      )}
    </Card>
  );
}
