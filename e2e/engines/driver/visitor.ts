import { randomUUID } from "node:crypto";
import { expect } from "@playwright/test";

const QUICKLY = { intervals: [25, 50, 100] };

/** Runs in the page. CSS, where `>>>` enters a shadow root; with `text`, the first match that has that text. */
function find(selector, text) {
  const [first, ...inner] = selector.split(">>>");
  let matches = [...document.querySelectorAll(first)];
  for (const part of inner)
    matches = matches.flatMap((host) => [...(host.shadowRoot?.querySelectorAll(part) ?? [])]);
  return matches.find((element) => !text || element.textContent.trim() === text);
}

/** Runs in the page. Where a click reaches the element, once nothing covers it. */
function clickablePoint(element) {
  if (!element || element.disabled) return;
  element.scrollIntoView({ block: "nearest" });
  const { left, top, width, height } = element.getClientRects()[0] ?? element.getBoundingClientRect();
  const [x, y] = [Math.round(left + width / 2), Math.round(top + height / 2)];
  const hit = element.getRootNode().elementFromPoint(x, y);
  if (element.contains(hit)) return [x, y];
}

/** What a test does in a browser, the same in every engine. */
export class Visitor {
  constructor(driver) {
    this.driver = driver;
  }

  /** Runs an expression, or a function with arguments, in the page. Values travel as JSON. */
  async evaluate(code, ...args) {
    const call = typeof code === "function" ? `(${code})(...${JSON.stringify(args)})` : code;
    const json = await this.driver.evaluate(`(async () => JSON.stringify({ value: await (${call}) }))()`);
    return JSON.parse(json).value;
  }

  /** `expect.poll` of `evaluate`. It outlasts navigations, during which drivers throw. */
  expect(code, ...args) {
    return expect.poll(() => this.evaluate(code, ...args).catch((error) => error), QUICKLY);
  }

  expectText(selector) {
    return this.expect(`(${find})(${JSON.stringify(selector)})?.textContent`);
  }

  /** Calls `leave`, and returns once another document has taken this one's place. */
  async leaveBy(leave) {
    const mark = randomUUID();
    await this.evaluate(`window.leftAs = "${mark}"`);
    await leave();
    await this.expect(`window.leftAs !== "${mark}"`).toBe(true);
  }

  /** Returns as soon as the page begins to arrive. */
  startVisit(url) {
    return this.leaveBy(() => this.driver.navigate(url));
  }

  async visit(url) {
    await this.startVisit(url);
    await this.expect("document.readyState").toBe("complete");
  }

  /** Clicks a link, and waits for its page to load. */
  async follow(selector) {
    await this.leaveBy(() => this.click(selector));
    await this.expect("document.readyState").toBe("complete");
  }

  /** Waits for the element, and clicks it with the mouse. It does not wait for what follows. */
  async click(selector, text) {
    let point: number[];
    await expect(async () => {
      point = await this.evaluate(`(${clickablePoint})((${find})(...${JSON.stringify([selector, text])}))`);
      expect(point, `${selector} ${text ?? ""} can be clicked`).toBeDefined();
    }).toPass({ ...QUICKLY, timeout: 15_000 });
    await this.driver.clickAt(...point);
  }

  /** Sets a field's value, and tells the page as typing would. */
  async fill(selector, value) {
    const field = `(${find})(${JSON.stringify(selector)})`;
    await this.expect(`!!${field}`).toBe(true);
    await this.evaluate(
      `Object.assign(${field}, ${JSON.stringify({ value })}).dispatchEvent(new Event("input", { bubbles: true }))`,
    );
  }

  /** From a timer, or the page might be gone before the driver has its answer. */
  back() {
    return this.evaluate("void setTimeout(() => history.back())");
  }

  /** Moves to the tab that `open` opens. */
  async followNewTab(open) {
    const before = await this.driver.tabs();
    await open();
    const opened = async () => (await this.driver.tabs()).find((tab) => !before.includes(tab));
    await expect.poll(async () => !!(await opened()), QUICKLY).toBe(true);
    await this.driver.switchTo(await opened());
  }

  /** Leaves one empty tab, so that no page of a test lives on, in a tab or in the back/forward cache. */
  async reset() {
    const old = await this.driver.tabs();
    await this.driver.switchTo(old[0]);
    const fresh = await this.driver.newTab();
    for (const tab of old) {
      await this.driver.switchTo(tab);
      await this.driver.closeTab();
    }
    await this.driver.switchTo(fresh);
  }
}
