import { html } from "hono/html";
import type { Checked } from "./html-report.ts";

/** XML forbids these even when escaped: https://www.w3.org/TR/xml/#charsets */
const clean = (text: string) => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]+/gu, " ");

/** Playwright's own JUnit output would file each finding as a crash, and point at files that are gone. */
export async function renderJunit(all: Checked[]): Promise<string> {
  const failures = all.filter(({ problems }) => problems.length).length;
  const cases = all.map(({ title, problems, seconds }) => {
    const failure =
      problems.length > 0 &&
      html`<failure message="${clean(problems.join("; "))}">${problems.map(clean).join("\n")}</failure>`;
    return html`    <testcase classname="waxwing" name="${clean(title)}" time="${seconds}">${failure}</testcase>\n`;
  });
  const counts = html`tests="${all.length}" failures="${failures}" errors="0"`;
  const suite = html`  <testsuite name="waxwing regress" ${counts}>\n${cases}  </testsuite>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${await html`<testsuites ${counts}>\n${suite}\n</testsuites>`}\n`;
}
