import { useState } from "preact/hooks";
import type { FlagResult } from "../../core/flags/types.ts";
import type { RuleDefinition } from "../../project/schema/flag.ts";
import { request } from "../api.ts";
import { useLoad } from "../hooks.ts";
import { Card } from "../ui/card.tsx";
import { Failure } from "../ui/failure.tsx";
import { Checkbox } from "../ui/fields.tsx";
import { JsonField } from "../ui/json-field.tsx";
import { type FlagFile, flagPath } from "./model.ts";

const json = (value: unknown) => <code>{JSON.stringify(value)}</code>;

/** `taken` is what is left of the result's path at this level. */
function Rules({ flag, rules = [], taken }: { flag: string; rules?: RuleDefinition[]; taken?: number[] }) {
  return (
    <ol class="rules" start={0}>
      {rules.map(
        (
          { condition, parentConditions, force, variant, variations, coverage, key = flag, rules: children },
          index,
        ) => {
          const rest = taken?.[0] === index ? taken.slice(1) : undefined;
          const value = variant ?? force;
          return (
            <li key={index}>
              <p class={rest ? "taken" : ""}>
                {condition ? <>If {json(condition)}</> : "For everyone"}
                {parentConditions && <>, given the flags {json(parentConditions)}</>}
                {coverage !== undefined && `, for ${+(coverage * 100).toFixed(2)}% of them`}
                {variations ? (
                  <>
                    : <a href={`#/agents/${key}`}>an experiment</a> between {json(variations)}
                  </>
                ) : (
                  value !== undefined && <>: {json(value)}</>
                )}
                {rest && <span class="badge good">{rest.length ? "On the path" : "Gave the value"}</span>}
              </p>
              {children && <Rules flag={flag} rules={children} taken={rest} />}
            </li>
          );
        },
      )}
    </ol>
  );
}

export function Trial({ flag, etag, isEnabled }: { flag: FlagFile; etag?: string; isEnabled: boolean }) {
  const [inputs, setInputs] = useState<unknown>({ id: "visitor-1" });
  const [asEnabled, setAsEnabled] = useState(true);
  const body = { inputs, asEnabled: asEnabled && !isEnabled };
  const { data: result, error } = useLoad(
    async () => (await request<FlagResult>("POST", `${flagPath(flag.key)}/try`, { body })).data,
    JSON.stringify([body, etag]),
  );
  return (
    <Card
      title="Rules"
      hint="At each level the first rule that holds is final. Change the inputs to see the path that a visitor takes through the saved rules."
    >
      <div class="halves">
        <div class="stack tight">
          <p class={result?.path.length ? "" : "taken"}>By default: {json(flag.defaultValue)}</p>
          <Rules flag={flag.key} rules={flag.rules} taken={result?.path} />
        </div>
        <div class="stack tight">
          <JsonField label="Inputs" value={inputs} onChange={setInputs} />
          {!isEnabled && (
            <Checkbox label="Try it as if it were enabled" value={asEnabled} onChange={setAsEnabled} />
          )}
          <Failure error={error} />
          <output aria-label="Result">
            {result && (
              <>
                Value {json(result.value)}, source {json(result.source)}, path {json(result.path)}.{" "}
                {result.reason}
              </>
            )}
          </output>
        </div>
      </div>
    </Card>
  );
}
