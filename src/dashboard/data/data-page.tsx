import { useState } from "preact/hooks";
import type { Imported } from "../../results/import/import.ts";
import type { FetchRecord } from "../../results/store/store.ts";
import { canEdit, get, request } from "../api.ts";
import { useLoad, useProject, useTask } from "../hooks.ts";
import { Card } from "../ui/card.tsx";
import { Failure, Problems } from "../ui/failure.tsx";
import { Field, SelectField } from "../ui/fields.tsx";
import { formatTime } from "../ui/format-time.ts";
import { Loaded } from "../ui/loaded.tsx";
import { Notice } from "../ui/notice.tsx";
import { Page } from "../ui/page.tsx";
import { Table } from "../ui/table.tsx";

interface Source {
  code: string;
  name?: string;
  origin?: string;
  schedule?: string;
  history: FetchRecord[];
}

export function DataPage() {
  const project = useProject();
  const sources = useLoad(() => get<Source[]>("sources"));
  const task = useTask();
  const [file, setFile] = useState<File>();
  const [options, setOptions] = useState<Record<string, string>>({ source: "first-party" });
  const [imported, setImported] = useState<Imported>();
  const option = (name: string) => ({
    value: options[name],
    onChange: (value: string) => setOptions({ ...options, [name]: value }),
  });

  async function send(path: string, body?: File) {
    setImported(undefined);
    await task.run(async () =>
      setImported((await request<Imported>("POST", `sources/${path}`, { body })).data),
    );
    await Promise.all([sources.reload(), project.reload()]);
  }
  function upload(event: Event) {
    event.preventDefault();
    const { source, ...reading } = options;
    if (file) send(`${source}/import?${new URLSearchParams({ ...reading, name: file.name })}`, file);
  }

  return (
    <Page
      title="First-party data"
      lead="Counts from your own systems, such as offline sales. They appear in the results as a data set of their own."
    >
      <Failure error={task.error} />
      {imported && (
        <Notice kind="good" title={imported.message}>
          <Problems problems={imported.warnings} />
        </Notice>
      )}
      <Loaded from={sources}>
        {(list) => {
          const history = list.flatMap((source) => source.history).sort((a, b) => b.at - a.at);
          const fetched = list.filter(({ origin }) => origin);
          return (
            <>
              {canEdit() && (
                <Card
                  title="Upload a CSV file"
                  hint="It needs the columns Date, Agent, Variation and Sels, and for each goal its code and its code with _sumsq. It replaces the tests and days that it contains."
                >
                  <form class="row bottom" onSubmit={upload}>
                    <Field label="File">
                      {(ids) => (
                        <input
                          {...ids}
                          type="file"
                          required
                          accept=".csv,.tsv,.txt"
                          onChange={({ currentTarget }) => setFile(currentTarget.files?.[0])}
                        />
                      )}
                    </Field>
                    <SelectField
                      label="Data set"
                      {...option("source")}
                      options={list.map(({ code, name }) => [code, name ?? code])}
                    />
                    <SelectField
                      label="Date order"
                      {...option("date-order")}
                      options={[
                        ["", "Detect"],
                        ["dmy", "Day first"],
                        ["mdy", "Month first"],
                      ]}
                    />
                    <SelectField
                      label="Decimal mark"
                      {...option("decimal")}
                      options={[
                        ["", "Detect"],
                        ["point", "Point: 1.5"],
                        ["comma", "Comma: 1,5"],
                      ]}
                    />
                    <button type="submit" class="primary" disabled={task.isBusy}>
                      {task.isBusy ? "Importing…" : "Upload"}
                    </button>
                  </form>
                </Card>
              )}
              {fetched.length > 0 && (
                <Card title="Sources">
                  {fetched.map(({ code, name, origin, schedule }) => (
                    <div class="row spread" key={code}>
                      <p>
                        <strong>{name ?? code}</strong>{" "}
                        <span class="muted">
                          {origin}, {schedule}
                        </span>
                      </p>
                      {canEdit() && (
                        <button type="button" disabled={task.isBusy} onClick={() => send(`${code}/fetch`)}>
                          Fetch now
                        </button>
                      )}
                    </div>
                  ))}
                </Card>
              )}
              <Card title="History">
                {history.length ? (
                  <Table label="Imports" heads={["When", "Data set", "From", "Result"]}>
                    {history.map(({ at, source, origin, ok, message }) => (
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
                ) : (
                  <p class="muted">Nothing has been imported yet.</p>
                )}
              </Card>
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
