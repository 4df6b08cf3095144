import { useState } from "preact/hooks";
import type { Source, Upload } from "../api/sources.ts";
import { Field, SelectField } from "../ui/fields.tsx";

const DATE_ORDERS = { "": "Detect", dmy: "Day first", mdy: "Month first" };
const DECIMAL_MARKS = { "": "Detect", point: "Point: 1.5", comma: "Comma: 1,5" };

interface Props {
  sources: Source[];
  isBusy: boolean;
  onUpload(upload: Upload): void;
}

export function UploadForm({ sources, isBusy, onUpload }: Props) {
  const [file, setFile] = useState<File>();
  const [source, setSource] = useState("first-party");
  const [dateOrder, setDateOrder] = useState<string>();
  const [decimal, setDecimal] = useState<string>();

  function submit(event: Event) {
    event.preventDefault();
    if (file) onUpload({ source, file, options: { "date-order": dateOrder, decimal } });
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
        value={source}
        onChange={setSource}
        options={sources.map(({ code, name }) => [code, name ?? code])}
      />
      <SelectField
        label="Date order"
        value={dateOrder}
        onChange={setDateOrder}
        options={Object.entries(DATE_ORDERS)}
      />
      <SelectField
        label="Decimal mark"
        value={decimal}
        onChange={setDecimal}
        options={Object.entries(DECIMAL_MARKS)}
      />
      <button type="submit" class="primary" disabled={isBusy}>
        {isBusy ? "Importing…" : "Upload"}
      </button>
    </form>
  );
}
