import { useQuery } from "@tanstack/preact-query";
import { type DefinitionId, differenceQuery } from "../api/definitions.ts";
import { isOneOf, useFilters } from "../routing/use-filters.ts";
import { Card } from "./card.tsx";
import { SelectField } from "./fields.tsx";
import { Loaded } from "./loaded.tsx";

const LINE_KINDS: Record<string, string> = { "+": "added", "-": "removed", "@": "muted" };

/** The server's name for comparing with an empty file. */
const NOTHING = "0";

function UnifiedDiff({ diff }: { diff: string }) {
  // Before the first hunk come only the names of the two files.
  const start = diff.indexOf("@@");
  if (start < 0) return <pre class="diff">They are the same.</pre>;
  const lines = diff.slice(start).split("\n");
  return (
    <pre class="diff">
      {lines.map((line, index) => (
        <span key={index} class={LINE_KINDS[line.charAt(0)]}>
          {line}
        </span>
      ))}
    </pre>
  );
}

interface Props {
  of: DefinitionId;
  number: number;
  /** Those of all listed revisions. */
  numbers: number[];
}

export function Difference({ of, number, numbers }: Props) {
  const others = numbers.filter((other) => other !== number);
  const filters = useFilters({ against: isOneOf([...others, NOTHING]) });
  const against = filters.values.against ?? String(number - 1);
  const query = useQuery(differenceQuery(of, number, against));
  const options = others.map((other): [string, string] => [String(other), `Revision ${other}`]);
  return (
    <Card
      title={`What revision ${number} changed`}
      actions={
        <SelectField
          label="Compared with"
          {...filters.select("against")}
          value={against}
          options={[...options, [NOTHING, "Nothing"]]}
        />
      }
    >
      <Loaded from={query}>{({ diff }) => <UnifiedDiff diff={diff} />}</Loaded>
    </Card>
  );
}
