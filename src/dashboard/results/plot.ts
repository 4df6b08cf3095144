import "./mend-language.ts";
import uPlot from "uplot";

export interface Lines {
  days: string[];
  series: { label: string; values: (number | null)[]; band: ([low: number, high: number] | null)[] }[];
  /** Days to mark, which are numbered in this order. */
  markers: string[];
  format(value: number): string;
}

const HEIGHT = 260;
const DAY_SECONDS = 86_400;

const formatDay = (seconds: number) =>
  new Date(seconds * 1000).toLocaleDateString(undefined, { month: "short", day: "numeric", timeZone: "UTC" });

const secondsOf = (day: string) => Date.parse(day) / 1000;

type Colours = (name: string) => () => string;

/** The first days' bands are very wide, so only the lines and the last bands set the scale. */
function rangeOf({ series }: Lines): uPlot.Range.MinMax {
  const shown = series
    .flatMap(({ values, band }) => [...values, ...(band.at(-1) ?? [])])
    .filter((value) => value !== null);
  if (!shown.length) return [0, 1];
  const [low, high] = [Math.min(...shown), Math.max(...shown)];
  const margin = (high - low || Math.abs(high) || 1) * 0.15;
  return [low < 0 ? low - margin : Math.max(0, low - margin), high + margin];
}

function drawBands(plot: uPlot, { days, series }: Lines, colour: Colours) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.globalAlpha = 0.13;
  for (const [index, { band }] of series.entries()) {
    const known = days.flatMap((day, position) => (band[position] ? [{ day, ends: band[position] }] : []));
    const outline = [
      ...known.map(({ day, ends }) => [day, ends[0]] as const),
      ...known.toReversed().map(({ day, ends }) => [day, ends[1]] as const),
    ];
    ctx.beginPath();
    for (const [day, value] of outline)
      ctx.lineTo(plot.valToPos(secondsOf(day), "x", true), plot.valToPos(value, "y", true));
    ctx.fillStyle = colour(`series-${index % 6}`)();
    ctx.fill();
  }
  ctx.restore();
}

function drawMarkers(plot: uPlot, { markers }: Lines, colour: Colours) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.fillStyle = colour("muted")();
  ctx.font = `600 ${12 * devicePixelRatio}px system-ui, sans-serif`;
  ctx.textAlign = "center";
  ctx.textBaseline = "bottom";
  for (const [index, day] of markers.entries()) {
    // A test may have been shipped after its last visitor.
    const x = Math.min(plot.valToPos(secondsOf(day), "x", true), bbox.left + bbox.width);
    ctx.fillRect(x, bbox.top, devicePixelRatio, bbox.height);
    ctx.fillText(String(index + 1), x, bbox.top);
  }
  ctx.restore();
}

/** Draws the lines in the element, at its width and in its colours, until the returned function is called. */
export function drawPlot(element: HTMLElement, lines: Lines) {
  const { days, series, format } = lines;
  const colour: Colours = (name) => () => getComputedStyle(element).getPropertyValue(`--${name}`);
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
      padding: [16, 24, 0, 0],
      cursor: { drag: { x: false } },
      legend: { live: true },
      scales: { x: { time: false }, y: { range: rangeOf(lines) } },
      hooks: { drawAxes: [(own) => drawBands(own, lines, colour), (own) => drawMarkers(own, lines, colour)] },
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
    [days.map(secondsOf), ...series.map(({ values }) => values)],
    element,
  );

  const resizing = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: HEIGHT }));
  resizing.observe(element);
  return () => {
    resizing.disconnect();
    plot.destroy();
  };
}
