import "./mend-language.ts";
import uPlot from "uplot";

export interface Lines {
  days: string[];
  series: { label: string; values: (number | null)[] }[];
  format(value: number): string;
}

const HEIGHT = 260;
const DAY_SECONDS = 86_400;

const formatDay = (seconds: number) =>
  new Date(seconds * 1000).toLocaleDateString(undefined, { month: "short", day: "numeric", timeZone: "UTC" });

/** Draws the lines in the element, at its width and in its colours, until the returned function is called. */
export function drawPlot(element: HTMLElement, { days, series, format }: Lines) {
  const colour = (name: string) => () => getComputedStyle(element).getPropertyValue(`--${name}`);
  const axis = {
    stroke: colour("muted"),
    grid: { stroke: colour("line"), width: 1 },
    ticks: { show: false },
    font: "12px system-ui, sans-serif",
  };
  const plot = new uPlot(
    {
      width: element.clientWidth,
      height: HEIGHT,
      padding: [10, 24, 0, 0],
      cursor: { drag: { x: false } },
      legend: { live: true },
      scales: { x: { time: false } },
      axes: [
        {
          ...axis,
          grid: { show: false },
          space: 70,
          incrs: [1, 2, 7, 14, 30, 90, 365].map((step) => step * DAY_SECONDS),
          values: (_, times) => times.map(formatDay),
        },
        { ...axis, size: 64, values: (_, values) => values.map(format) },
      ],
      series: [
        { label: "Day", value: (_, time) => (time === null ? "–" : formatDay(time)) },
        // Dashes tell the control from the others without colour.
        ...series.map((own, index) => ({
          label: own.label,
          stroke: colour(`series-${index % 6}`),
          width: 2,
          dash: index ? [] : [6, 4],
          points: { show: days.length < 8 },
          value: (_: unknown, value: number | null) => (value === null ? "–" : format(value)),
        })),
      ],
    },
    [days.map((day) => Date.parse(day) / 1000), ...series.map(({ values }) => values)],
    element,
  );

  const resizing = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: HEIGHT }));
  resizing.observe(element);
  return () => {
    resizing.disconnect();
    plot.destroy();
  };
}
