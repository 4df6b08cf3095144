import { keepPreviousData, useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { isWebAddress } from "../../core/web-address.ts";
import { matchUrl } from "../api/tools.ts";
import { TextField } from "../ui/fields.tsx";

/** Asks the server, whose evaluator is the script's. */
export function UrlTester({ conds = [] }: { conds: unknown }) {
  const [url, setUrl] = useState("");
  const isWhole = isWebAddress(url);
  const { data, error } = useQuery({
    queryKey: ["match", conds, url],
    queryFn: () => matchUrl(conds, url),
    enabled: isWhole,
    placeholderData: isWhole ? keepPreviousData : undefined,
  });

  function describe() {
    if (error) return error.message;
    if (!data) return "Give a whole address, with https://";
    if (data.matches) return "Yes, it matches";
    return data.mistakes[0] ?? `No: condition ${data.holds.indexOf(false) + 1} does not hold`;
  }
  return (
    <div class="row bottom">
      <div class="grow">
        <TextField
          label="Does this URL match?"
          placeholder="https://example.com/pricing?plan=pro"
          value={url}
          onChange={setUrl}
        />
      </div>
      <output class={url ? `badge large ${data?.matches ? "good" : "warning"}` : ""}>
        {url && describe()}
      </output>
    </div>
  );
}
