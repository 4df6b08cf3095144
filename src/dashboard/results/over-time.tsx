import type { Slice } from "../../results/stats/goal-results.ts";
import { Card } from "../ui/card.tsx";
import { formatDay } from "../ui/format-time.ts";
import { Chart } from "./chart.tsx";
import type { View } from "./measure.ts";

/** Where a variation may be, measured from the control's line. It clears that line when the lift's range leaves out 0. */
function bandOf(
  slice: Slice,
  control: string,
  choice: string,
  most: number,
): [low: number, high: number] | null {
  const level = slice[control]?.compared.mean;
  const range = slice[choice]?.ofMean?.sequential.lift;
  if (!level || !range) return null;
  const at = (lift: number) => Math.min(most, level + Math.abs(level) * lift);
  return [at(range[0]), at(range[1])];
}

export function OverTime({ agent, result: { days, changes, control }, measure }: View) {
  const series = agent.choices.map(({ code, name }) => ({
    label: name ? `${name} (${code})` : code,
    values: days.map(({ choices }) => choices[code]?.compared.mean ?? null),
    band: days.map(({ choices }) => bandOf(choices, control, code, measure.isValued ? Infinity : 1)),
  }));
  const markers = [...new Set(changes.map(({ day }) => day))];
  return (
    <Card
      title="Over time"
      hint={`${measure.isValued ? "Value per visitor" : "Conversion rate"} of everyone so far. A band is a variation's likely range against the control's line. A goal counts on the day when its visitor entered the test.`}
    >
      {days.length > 1 ? (
        <Chart
          label={`${measure.name} over time`}
          days={days.map(({ day }) => day)}
          series={series}
          markers={markers}
          format={measure.format}
        />
      ) : (
        <p class="muted">The chart starts on the second day.</p>
      )}
      {markers.length > 0 && (
        <ol class="markers muted" aria-label="Changes to the test">
          {markers.map((marker) => (
            <li key={marker}>
              {formatDay(marker)}:{" "}
              {changes
                .filter(({ day }) => day === marker)
                .map(({ what }) => what)
                .join(". ")}
              .
            </li>
          ))}
        </ol>
      )}
    </Card>
  );
}
