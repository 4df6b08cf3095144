import { useMutation, useQuery } from "@tanstack/preact-query";
import { reloadProject } from "../api/project.ts";
import { fetchCounts, type Source, sourcesQuery, type Upload, uploadCounts } from "../api/sources.ts";
import { Card } from "../ui/card.tsx";
import { Failure, Problems } from "../ui/failure.tsx";
import { formatTime } from "../ui/format-time.ts";
import { Loaded } from "../ui/loaded.tsx";
import { Notice } from "../ui/notice.tsx";
import { Page } from "../ui/page.tsx";
import { Table } from "../ui/table.tsx";
import { useCanEdit } from "../workspace-context.ts";
import { UploadForm } from "./upload-form.tsx";

function SourcesCard({
  sources,
  isBusy,
  onFetch,
}: {
  sources: Source[];
  isBusy: boolean;
  onFetch(code: string): void;
}) {
  const canEdit = useCanEdit();
  const remote = sources.filter(({ origin }) => origin);
  if (!remote.length) return null;
  return (
    <Card title="Sources">
      {remote.map(({ code, name, origin, schedule }) => (
        <div class="row spread" key={code}>
          <p>
            <strong>{name ?? code}</strong>{" "}
            <span class="muted">
              {origin}, {schedule}
            </span>
          </p>
          {canEdit && (
            <button type="button" disabled={isBusy} onClick={() => onFetch(code)}>
              Fetch now
            </button>
          )}
        </div>
      ))}
    </Card>
  );
}

function Imports({ sources }: { sources: Source[] }) {
  const imports = sources.flatMap((source) => source.history).sort((a, b) => b.at - a.at);
  if (!imports.length) return <p class="muted">Nothing has been imported yet.</p>;
  return (
    <Table label="Imports" heads={["When", "Data set", "From", "Result"]}>
      {imports.map(({ at, source, origin, ok, message }) => (
        <tr key={`${source} ${at}`}>
          <td>{formatTime(at)}</td>
          <td>{source}</td>
          <td class="wrap">{origin}</td>
          <td class="wrap">
            <span class={`badge ${ok ? "good" : "error"}`}>{ok ? "Imported" : "Refused"}</span>{" "}
            {message.split("\n")[0]}
          </td>
        </tr>
      ))}
    </Table>
  );
}

export function DataPage() {
  const canEdit = useCanEdit();
  const query = useQuery(sourcesQuery);
  const importing = useMutation({
    mutationFn: (from: Upload | { source: string }) =>
      "file" in from ? uploadCounts(from) : fetchCounts(from.source),
    // A refusal is listed in the history too, and an import can add a data set.
    onSettled: () => Promise.all([query.refetch(), reloadProject()]),
  });
  const { data: imported, isPending, mutate } = importing;

  return (
    <Page
      title="First-party data"
      lead="Counts from your own systems, such as offline sales. They appear in the results as a data set of their own."
    >
      <Failure error={importing.error} />
      {imported && (
        <Notice kind="good" title={imported.message}>
          <Problems problems={imported.warnings} />
        </Notice>
      )}
      <Loaded from={query}>
        {(sources) => (
          <>
            {canEdit && (
              <Card
                title="Upload a CSV file"
                hint="It needs the columns Date, Agent, Variation and Sels, and for each goal its code and its code with _sumsq. It replaces the tests and days that it contains."
              >
                <UploadForm sources={sources} isBusy={isPending} onUpload={mutate} />
              </Card>
            )}
            <SourcesCard sources={sources} isBusy={isPending} onFetch={(source) => mutate({ source })} />
            <Card title="History">
              <Imports sources={sources} />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  );
}
