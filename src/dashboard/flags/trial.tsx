import { useQuery } from "@tanstack/preact-query";
import type { RuleDefinition } from "../../project/schema/flag.ts";
import { flagTrialQuery } from "../api/tools.ts";
import { hrefOf } from "../routing/routes.ts";
import { isOneOf, useFilters } from "../routing/use-filters.ts";
import { Card } from "../ui/card.tsx";
import { Failure } from "../ui/failure.tsx";
import { Checkbox } from "../ui/fields.tsx";
import { JsonField } from "../ui/json-field.tsx";
import type { FlagFile } from "./model.ts";

const EXAMPLE_INPUTS = { id: "visitor-1" };

function isJson(text: string) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

const json = (value: unknown) => <code>{JSON.stringify(value)}</code>;

interface RulesProps {
  flagKey: string;
  rules?: RuleDefinition[];
  /** The visitor's path from this level down: the index of the rule that held at each. */
  path?: number[];
}

function Outcome({ flagKey, rule }: { flagKey: string; rule: RuleDefinition }) {
  if (rule.variations)
    return (
      <>
        : <a href={hrefOf("agent", { code: rule.key ?? flagKey })}>an experiment</a> between{" "}
        {json(rule.variations)}
      </>
    );
  const value = rule.variant ?? rule.force;
  return value === undefined ? null : <>: {json(value)}</>;
}

function Rules({ flagKey, rules = [], path }: RulesProps) {
  return (
    <ol class="rules" start={0}>
      {rules.map((rule, index) => {
        const { condition, parentConditions, coverage } = rule;
        const pathBelow = path?.[0] === index ? path.slice(1) : undefined;
        return (
          <li key={index}>
            <p class={pathBelow ? "taken" : ""}>
              {condition ? <>If {json(condition)}</> : "For everyone"}
              {parentConditions && <>, given the flags {json(parentConditions)}</>}
              {coverage !== undefined && `, for ${Number((coverage * 100).toFixed(2))}% of them`}
              <Outcome flagKey={flagKey} rule={rule} />
              {pathBelow && (
                <span class="badge good">{pathBelow.length ? "On the path" : "Gave the value"}</span>
              )}
            </p>
            {rule.rules && <Rules flagKey={flagKey} rules={rule.rules} path={pathBelow} />}
          </li>
        );
      })}
    </ol>
  );
}

export function Trial({ flag, etag, isEnabled }: { flag: FlagFile; etag?: string; isEnabled: boolean }) {
  const filters = useFilters({ inputs: isJson, "as-enabled": isOneOf(["false"]) });
  const inputs: unknown = filters.values.inputs ? JSON.parse(filters.values.inputs) : EXAMPLE_INPUTS;
  const asEnabled = filters.values["as-enabled"] !== "false";
  const setInputs = (typed: unknown) => filters.type("inputs", JSON.stringify(typed));
  const setAsEnabled = (isOn: boolean) => filters.set({ "as-enabled": isOn ? undefined : "false" });
  // The server says so if what was typed is not an object.
  const visitor = { inputs: inputs as Record<string, unknown>, asEnabled: asEnabled && !isEnabled };
  const { data: result, error } = useQuery(flagTrialQuery(flag.key, etag, visitor));
  return (
    <Card
      title="Rules"
      hint="At each level the first rule that holds is final. Change the inputs to see the path that a visitor takes through the saved rules."
    >
      <div class="halves">
        <div class="stack tight">
          <p class={result?.path.length ? "" : "taken"}>By default: {json(flag.defaultValue)}</p>
          <Rules flagKey={flag.key} rules={flag.rules as RuleDefinition[] | undefined} path={result?.path} />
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
