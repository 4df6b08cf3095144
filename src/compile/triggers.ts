import type { Trigger } from "../project/schema/settings.ts";
import { compileConditions } from "./conditions.ts";
import { arrow, Code, call } from "./emit.ts";
import type { Program } from "./program.ts";

export interface Listener {
  kind: "goal" | "view";
  /** The callback for triggers that only happen. */
  onEvent: () => Code;
  /** The callback for triggers that also end. */
  onState: () => Code;
  /** URL conditions for a click. */
  clickPages?: unknown;
}

/** Compiles an `on` to functions that each start one trigger. */
export function compileTriggers(
  program: Program,
  on: Trigger,
  { kind, onEvent, onState, clickPages }: Listener,
): Code[] {
  const start = (file: string, name: string, ...args: unknown[]) =>
    arrow(call(program.import(`snippet/triggers/${file}`, name), ...args));
  const triggers: Code[] = [];
  if (on.click) {
    const isOnPage = clickPages ? compileConditions(program, clickPages) : undefined;
    const fire = isOnPage
      ? call(program.import("snippet/triggers/only-where", "onlyWhere"), isOnPage, onEvent())
      : onEvent();
    triggers.push(start("click", "onClick", program.target(on.click), fire));
  }
  if (on.submit) triggers.push(start("submit", "onSubmit", program.target(on.submit), onEvent()));
  if (on.url)
    triggers.push(
      start("url", "onUrl", compileConditions(program, on.url) ?? arrow(new Code("true")), onState()),
    );
  if (on.event) {
    program.features.add("dataLayer");
    triggers.push(start("data-layer-event", "onDataLayer", on.event, onEvent()));
  }
  if (on.visible) {
    program.features.add("watch");
    if (kind === "view") program.observe(["class", "style", "hidden", "open"]);
    triggers.push(
      start("visible", kind === "goal" ? "onSeen" : "whileShown", program.target(on.visible), onState()),
    );
  }
  return triggers;
}
