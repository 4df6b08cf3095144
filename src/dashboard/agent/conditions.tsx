import { SOURCE_KINDS } from "../../core/events.ts";
import { SelectField, TextField } from "../ui/fields.tsx";
import { JsonField } from "../ui/json-field.tsx";
import { useProject } from "../workspace-context.ts";

type Triple = [subject: string, operator: string, expected?: unknown];

/** A name that ends in a dot takes a second part. */
const URL_SUBJECTS = {
  "v.loc.qx": "Address, without its query",
  "v.loc.path": "Path",
  "v.loc.host": "Host",
  "v.loc": "Whole address",
  "v.query.": "Query parameter",
};
const VISITOR_SUBJECTS = {
  "v.device": "Device",
  "v.browser": "Browser",
  "v.os": "Operating system",
  "v.language": "Language",
  "v.ref.host": "Referring site",
  "v.returning": "New or returning",
  "v.visit.kind": "Visit: kind of source",
  "v.visit.source": "Visit: source",
  "v.visit.medium": "Visit: medium",
  "v.visit.campaign": "Visit: campaign",
  "v.visit.landing": "Visit: landing page's path",
  "v.traits": "Traits",
  "v.query.": "Query parameter",
  "v.cookie.": "Cookie",
  "v.inputs.": "Input from the page",
  "v.time.hour": "Hour of the day",
  "v.time.day": "Day of the week",
};
const OPERATORS = {
  is: "is",
  "is not": "is not",
  contains: "contains",
  "not contains": "does not contain",
  starts: "starts with",
  ends: "ends with",
  in: "is one of",
  like: "is like (* for any text)",
  matches: "matches the pattern",
  exists: "exists",
  gte: "is at least",
  lte: "is at most",
};
const SUGGESTIONS: Record<string, string[]> = {
  "v.device": ["desktop", "mobile", "tablet"],
  "v.browser": ["chrome", "safari", "firefox", "edge"],
  "v.os": ["windows", "mac os", "linux", "ios", "android"],
  "v.visit.kind": [...SOURCE_KINDS],
};
/** What a condition becomes when it is switched to one of these, where the rest of it would make no sense. */
const STARTS: Record<string, [operator: string, expected: unknown]> = {
  "v.returning": ["is", true],
  "v.visit.kind": ["is", "search"],
  "v.visit.landing": ["is", "/"],
};

const isTriple = (item: unknown): item is Triple =>
  Array.isArray(item) &&
  typeof item[0] === "string" &&
  typeof item[1] === "string" &&
  !/^(and|or|not)$/i.test(item[0]);

function TripleRow({
  triple: [written, operator, expected = ""],
  subjects,
  onChange,
}: {
  triple: Triple;
  subjects: Record<string, string>;
  onChange(triple: Triple): void;
}) {
  const { traits } = useProject();
  const name = written.replace(/^\$\{|\}$/g, "");
  const subject = Object.keys(subjects).find((key) => key.endsWith(".") && name.startsWith(key)) ?? name;
  const set = (nextName: string, nextOperator: string, value: unknown) =>
    onChange([`\${${nextName}}`, nextOperator, ...(nextOperator === "exists" ? [] : [value])] as Triple);
  const switchTo = (next: string) => {
    // Only "v.returning" is compared with true or false.
    const kept = typeof expected === "boolean" ? "" : expected;
    set(next, ...(STARTS[next] ?? [next === "v.traits" ? "contains" : operator, kept]));
  };
  const isYesOrNo = subject === "v.returning" && operator === "is";
  const listId = `suggest-${subject}`;
  return (
    <>
      <SelectField
        bare
        label="What to check"
        value={subject}
        options={Object.entries(subjects)}
        onChange={switchTo}
      />
      {subject.endsWith(".") && (
        <TextField
          bare
          label="Its name"
          placeholder="name"
          value={name.slice(subject.length)}
          onChange={(next) => set(subject + next, operator, expected)}
        />
      )}
      {isYesOrNo ? (
        <div class="grow">
          <SelectField
            bare
            label="Value"
            value={String(expected)}
            options={[
              ["true", "is a returning visitor"],
              ["false", "is a new visitor"],
            ]}
            onChange={(next) => set(name, operator, next === "true")}
          />
        </div>
      ) : (
        <SelectField
          bare
          label="Comparison"
          value={operator}
          options={Object.entries(OPERATORS)}
          onChange={(next) => set(name, next, expected)}
        />
      )}
      {!isYesOrNo && operator !== "exists" && (
        <div class="grow">
          <TextField
            bare
            label="Value"
            placeholder={operator === "in" ? "one, another" : "value"}
            list={listId}
            value={String(expected)}
            onChange={(next) => set(name, operator, next)}
          />
          <datalist id={listId}>
            {(subject === "v.traits" ? traits : SUGGESTIONS[subject])?.map((value) => (
              <option key={value} value={value} />
            ))}
          </datalist>
        </div>
      )}
    </>
  );
}

/** A list of conditions. Any that is not a plain triple is edited as JSON. */
export function Conditions({
  kind,
  value = [],
  onChange,
}: {
  kind: "url" | "visitor";
  value: unknown;
  onChange(conds: unknown[]): void;
}) {
  const { audiences } = useProject();
  const items: unknown[] = Array.isArray(value) && typeof value[0] !== "string" ? value : [value];
  const put = (index: number, ...next: unknown[]) => onChange(items.toSpliced(index, 1, ...next));
  const add = (item: unknown) => () => put(items.length, item);
  const isUrl = kind === "url";
  return (
    <div class="stack tight">
      {!items.length && (
        <p class="muted">
          {isUrl ? "No conditions: every page that has the tag." : "No conditions: every visitor."}
        </p>
      )}
      {items.map((item, index) => {
        const audience = (item as { $audience?: unknown } | null)?.$audience;
        return (
          <div class="row condition" key={index}>
            {index > 0 && <span class="muted">and</span>}
            {isTriple(item) ? (
              <TripleRow
                triple={item}
                subjects={isUrl ? URL_SUBJECTS : VISITOR_SUBJECTS}
                onChange={(next) => put(index, next)}
              />
            ) : (
              <div class="grow">
                {typeof audience === "string" && Object.keys(item as object).length === 1 ? (
                  <SelectField
                    label="In the audience"
                    value={audience}
                    options={audiences}
                    onChange={($audience) => put(index, { $audience })}
                  />
                ) : (
                  <JsonField label="Condition, as JSON" value={item} onChange={(next) => put(index, next)} />
                )}
              </div>
            )}
            <button
              type="button"
              class="quiet"
              aria-label={`Remove condition ${index + 1}`}
              onClick={() => put(index)}
            >
              Remove
            </button>
          </div>
        );
      })}
      <div class="row">
        <button
          type="button"
          onClick={add(isUrl ? ["${v.loc.path}", "is", "/"] : ["${v.device}", "is", "mobile"])}
        >
          {isUrl ? "Add a page condition" : "Add a visitor condition"}
        </button>
        {!isUrl && audiences[0] && (
          <button type="button" onClick={add({ $audience: audiences[0] })}>
            Add an audience
          </button>
        )}
        <button
          type="button"
          class="quiet"
          onClick={add(["or", ["${v.loc.path}", "is", "/"], ["${v.loc.path}", "is", "/other"]])}
        >
          Add one as JSON
        </button>
      </div>
    </div>
  );
}
