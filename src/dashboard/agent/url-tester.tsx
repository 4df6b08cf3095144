import { useState } from "preact/hooks";
import { isWebAddress } from "../../core/web-address.ts";
import { request } from "../api.ts";
import { useLoad } from "../hooks.ts";
import { TextField } from "../ui/fields.tsx";

/** Asks the server, whose evaluator is the script's. */
export function UrlTester({ conds = [] }: { conds: unknown }) {
  const [url, setUrl] = useState("");
  const ask = async () =>
    (
      await request<{ matches: boolean; holds: boolean[]; mistakes: string[] }>("POST", "match", {
        body: { conds, url },
      })
    ).data;
  const { data, error } = useLoad(
    async () => (isWebAddress(url) ? ask() : undefined),
    JSON.stringify([conds, url]),
  );
  const verdict = data?.matches
    ? "Yes, it matches"
    : `No: condition ${(data?.holds.indexOf(false) ?? 0) + 1} does not hold`;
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
        {url &&
          (error?.message ?? (data ? (data.mistakes[0] ?? verdict) : "Give a whole address, with https://"))}
      </output>
    </div>
  );
}
