import { useState } from "preact/hooks";
import type { Source, Upload } from "../api/sources.ts";
import { isOneOf, useFilters } from "../routing/use-filters.ts";
import { Field, SelectField } from "../ui/fields.tsx";

const DETECT: [string, string] = ["", "Detect"];
const DATE_ORDERS = { dmy: "Day first", mdy: "Month first" };
const DECIMAL_MARKS = { point: "Point: 1.5", comma: "Comma: 1,5" };

interface Props {
  sources: Source[];
  isBusy: boolean;
  onUpload(upload: Upload): void;
}

export function UploadForm({ sources, isBusy, onUpload }: Props) {
  const [file, setFile] = useState<File>();
  const filters = useFilters({
    source: isOneOf(sources.map(({ code }) => code)),
    "date-order": isOneOf(Object.keys(DATE_ORDERS)),
    decimal: isOneOf(Object.keys(DECIMAL_MARKS)),
  });
  const { source = "first-party", ...options } = filters.values;

  function submit(event: Event) {
    event.preventDefault();
    if (file) onUpload({ source, file, options });
  }
  return (
    <form class="row bottom" onSubmit={submit}>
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
        {...filters.select("source")}
        value={source}
        options={sources.map(({ code, name }) => [code, name ?? code])}
      />
      <SelectField
        label="Date order"
        {...filters.select("date-order")}
        options={[DETECT, ...Object.entries(DATE_ORDERS)]}
      />
      <SelectField
        label="Decimal mark"
        {...filters.select("decimal")}
        options={[DETECT, ...Object.entries(DECIMAL_MARKS)]}
      />
      <button type="submit" class="primary" disabled={isBusy}>
        {isBusy ? "Importing…" : "Upload"}
      </button>
    </form>
  );
}
