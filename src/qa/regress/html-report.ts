import { html, raw } from "hono/html";
import { differenceImage } from "./images.ts";
import type { Case, Plan } from "./plan.ts";
import type { Outcome } from "./spec.ts";

export interface Checked extends Outcome {
  title: string;
  seconds: number;
  page?: Buffer;
  baseline?: Buffer;
  baselineDifference?: Buffer;
}

const STYLE = `
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --line: #dde1e8; --soft: #596173; --good: #17703d; --bad: #b3261e }
@media (prefers-color-scheme: dark) { :root { --page: #12141a; --card: #1b1e27; --line: #303543; --soft: #a9b0c2; --good: #5fd18b; --bad: #ff9d96 } }
* { box-sizing: border-box }
body { max-width: 1320px; margin: 0 auto; padding: 28px 20px; background: var(--page); font: 15px/1.5 system-ui, sans-serif }
h1 { margin: 0; font-size: 26px }
p { margin: 4px 0 20px; color: var(--soft) }
details { margin: 12px 0; padding: 0 18px; border: 1px solid var(--line); border-radius: 12px; background: var(--card) }
summary { padding: 14px 0; cursor: pointer; overflow-wrap: anywhere }
summary span { margin-left: 8px; color: var(--soft) }
.good { color: var(--good) }
.bad { color: var(--bad) }
ul { margin: 0 0 14px; overflow-wrap: anywhere }
.shots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(260px, 100%), 1fr)); gap: 16px; margin-bottom: 18px }
figure { margin: 0 }
figcaption { margin-bottom: 6px; color: var(--soft); font-size: 13px }
img { display: block; max-width: 100%; border: 1px solid var(--line); border-radius: 6px }
`;

const shots = (...images: [caption: string, image: Buffer | undefined][]) =>
  html`<div class="shots">${images.map(([caption, image]) => image && html`<figure><figcaption>${caption}</figcaption><img alt="${caption}" loading="lazy" src="data:image/png;base64,${image.toString("base64")}"></figure>`)}</div>`;

function section(plan: Plan, checked: Checked, all: Checked[]) {
  const caseOf = (other: Checked): Case | undefined =>
    other.case === undefined ? undefined : plan.cases[other.case];
  const item = caseOf(checked);
  const { problems, page, baseline, baselineDifference } = checked;
  const control = all.find((other) => {
    const candidate = caseOf(other);
    const isControl =
      candidate &&
      candidate.agent === item?.agent &&
      candidate.changeSet === item.changeSet &&
      candidate.choice === item.control;
    return isControl && other.viewport === checked.viewport;
  });
  const isVariation = item && control !== checked;
  const difference = isVariation && control?.page && page ? differenceImage(control.page, page) : undefined;
  const pages = isVariation
    ? shots(
        [`Control (${item.control})`, control?.page],
        [`Variation (${item.choice})`, page],
        ["Difference", difference],
      )
    : shots(["Control", page]);
  return html`<details ${problems.length || isVariation ? "open" : ""}>
    <summary>${problems.length ? html`<b class="bad">Failed</b>` : html`<b class="good">Passed</b>`} <b>${checked.title}</b><span>${item && `${item.changeSetName} · ${item.url ?? ""}`}</span></summary>
    ${problems.length > 0 && html`<ul class="bad">${problems.map((problem) => html`<li>${problem}</li>`)}</ul>`}
    ${pages}
    ${problems.length > 0 && baseline && shots(["Baseline", baseline], ["Now", page], ["Difference from the baseline", baselineDifference])}
  </details>`;
}

/** One page with every image inside it, so that CI can keep it as a single file. Failures come first. */
export async function renderReport(plan: Plan, all: Checked[]): Promise<string> {
  const byTitle = all.toSorted((a, b) => a.title.localeCompare(b.title));
  const failures = byTitle.filter(({ problems }) => problems.length > 0);
  const sorted = [...failures, ...byTitle.filter(({ problems }) => problems.length === 0)];
  const failed = failures.length;
  const notes = [...new Set(all.flatMap((checked) => checked.notes))];
  const page = await html`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Waxwing regression report</title><style>${raw(STYLE)}</style>
<main><h1 class="${failed ? "bad" : "good"}">${failed ? `${failed} of ${all.length} checks failed` : `All ${all.length} checks passed`}</h1>
<p>Waxwing regression report, ${new Date().toUTCString()}. ${notes.map((note) => `${note}. `)}</p>
${sorted.map((checked) => section(plan, checked, all))}</main></html>`;
  return page.toString();
}
