import { readFileSync, writeFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import type {
  FullConfig,
  Reporter,
  Suite,
  TestCase,
  TestError,
  TestResult,
} from "playwright/types/testReporter";
import { type Checked, renderReport } from "./html-report.ts";
import { renderJunit } from "./junit.ts";
import type { Outcome } from "./spec.ts";

interface Files {
  planFile: string;
  htmlFile: string;
  junitFile: string;
}

/** Prints progress and writes the reports. */
export default class RegressReporter implements Reporter {
  readonly #options: Files;
  readonly #checked: Checked[] = [];
  #total = 0;

  constructor(options: Files) {
    this.#options = options;
  }

  onBegin(_: FullConfig, suite: Suite) {
    this.#total = suite.allTests().length;
  }

  onError(error: TestError) {
    console.error(error.message);
  }

  onTestEnd({ title }: TestCase, { attachments, errors, status, duration }: TestResult) {
    const attached = (name: RegExp) => {
      const found = attachments.find((attachment) => name.test(attachment.name));
      return found?.body ?? (found?.path ? readFileSync(found.path) : undefined);
    };
    const crash = errors.map(({ message }) => stripVTControlCharacters(message ?? status));
    const outcome: Outcome = JSON.parse(attached(/^outcome$/)?.toString() ?? "null") ?? {
      problems: crash.length ? crash : [status],
      notes: [],
    };
    this.#checked.push({
      ...outcome,
      title,
      seconds: duration / 1000,
      page: attached(/^page$/),
      baseline: attached(/-expected\.png$/),
      baselineDifference: attached(/-diff\.png$/),
    });
    console.log(
      `[${this.#checked.length}/${this.#total}] ${outcome.problems.length ? "FAIL" : "ok  "} ${title}`,
    );
    // These lines quote the page's own errors, whose control characters must not reach the terminal.
    for (const problem of outcome.problems) console.log(`       ${problem.replace(/\p{Cc}+/gu, " ")}`);
  }

  async onEnd() {
    const { planFile, htmlFile, junitFile } = this.#options;
    writeFileSync(junitFile, await renderJunit(this.#checked));
    writeFileSync(htmlFile, await renderReport(JSON.parse(readFileSync(planFile, "utf8")), this.#checked));
    for (const note of new Set(this.#checked.flatMap(({ notes }) => notes))) console.log(`Note: ${note}.`);
    const failed = this.#checked.filter(({ problems }) => problems.length).length;
    console.log(`\n${this.#checked.length - failed} passed, ${failed} failed`);
  }

  printsToStdio = () => true;
}
