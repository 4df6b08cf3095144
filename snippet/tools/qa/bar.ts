import type { AgentState, QaEvent } from "../../../src/core/qa-state.ts";
import { attempt } from "../../attempt.ts";
import { isForced } from "../../qa/choose.ts";
import { endPreview, forced, previewLink, savePreview } from "../../qa/preview.ts";
import { traced } from "../../qa/trace.ts";
import type { AgentNotes } from "../../qa/types.ts";
import { refresh } from "../../refresh.ts";
import type { Agent } from "../../types.ts";
import { element, mountPanel } from "../panel.ts";
import BAR_STYLE from "./bar.css";
import { stateOf } from "./explain.ts";
import { icon } from "./icons.ts";

type Line = [tone: "good" | "waiting" | "bad" | "quiet", text: string];

const UPDATE_MS = 200;
const FOLDED = "waxwing_qa_folded";

/** Touches only the lines that changed, so that a screen reader announces only those. */
function setLines(list: HTMLElement, lines: Line[]) {
  lines.forEach(([className, text], index) => {
    const item = list.children[index] ?? list.appendChild(element("li"));
    if (item.textContent !== text) Object.assign(item, { className, textContent: text });
  });
  while (list.children.length > lines.length) list.lastChild?.remove();
}

const agentLines = ({ choice, changeSets }: AgentState): Line[] =>
  changeSets.flatMap(({ name, open, applied, reasons, actions }): Line[] => {
    const prefix = changeSets.length > 1 ? `${name}: ` : "";
    if (!applied) return reasons.map((reason) => [open ? "waiting" : "quiet", prefix + reason]);
    return [
      ["good", `${prefix}Showing ${choice}`],
      ...actions.flatMap(({ module, waiting }): Line[] =>
        waiting ? [["waiting", `${module}: ${waiting}`]] : [],
      ),
    ];
  });

function eventLines(event: QaEvent): Line[] {
  if (event.type === "error") return [["bad", `Error in ${event.agent}:${event.choice}: ${event.message}`]];
  if (event.type !== "goal") return [];
  const goal = `Goal ${event.goal}${event.value === undefined ? "" : ` (${event.value})`}`;
  const credited = Object.entries(event.sels).map((pair) => pair.join(":"));
  return [
    event.ignored
      ? ["waiting", `${goal} not counted: ${event.ignored}`]
      : ["good", `${goal} credited to ${credited.join(", ")}`],
  ];
}

function switchTo(agent: Agent, choice: string) {
  if (choice) forced.set(agent._code, choice);
  else forced.delete(agent._code);
  savePreview();
  if (agent._qa?._irreversible) location.reload();
  else refresh();
}

function agentSection(agent: Agent, index: number) {
  const { _name: name, _status: status, _qaOnly: qaOnly, _choiceNames: names } = agent._qa as AgentNotes;
  const options = agent._choices.map((value, choice) =>
    element("option", { value }, names[choice] ? `${value}: ${names[choice]}` : value),
  );
  const id = `agent-${index}`;
  const select = element(
    "select",
    { id, onchange: () => switchTo(agent, select.value) },
    element("option", { value: "" }, "As assigned"),
    ...options,
  );
  select.value = isForced(agent) ? (forced.get(agent._code) as string) : "";
  const facts = [agent._code, status, ...(qaOnly ? ["QA only"] : [])].join(" · ");
  const label = element(
    "label",
    { htmlFor: id },
    element("b", {}, name || agent._code),
    " ",
    element("small", {}, facts),
  );
  const list = element("ul");
  return {
    agent,
    list,
    section: element("section", {}, element("div", { className: "head" }, label, select), list),
  };
}

function footer() {
  const link = element("input", { readOnly: true, hidden: true, ariaLabel: "Preview link" });
  const label = element("span", {}, "Copy preview link");
  const copy = element("button", {}, icon("copy"), label);
  copy.onclick = async () => {
    // Pages without HTTPS have no clipboard, so the link is shown too.
    Object.assign(link, { value: previewLink(), hidden: false });
    try {
      await navigator.clipboard.writeText(link.value);
      label.textContent = "Copied";
      setTimeout(() => label.replaceChildren("Copy preview link"), 2000);
    } catch {
      link.select();
    }
  };
  return element(
    "footer",
    {},
    copy,
    element("button", { onclick: endPreview }, icon("end"), "End preview"),
    link,
  );
}

/** Links that name what this project lacks would otherwise show the wrong thing in silence. */
const unknownPreviews = (agents: Agent[]) =>
  [...forced]
    .filter(([code]) => !agents.some((agent) => agent._code === code && isForced(agent)))
    .map((pair): Line => ["bad", `Cannot preview ${pair.join(":")}: there is no such variation`]);

export function showBar(agents: Agent[]) {
  const sections = agents.map(agentSection);
  const log = element("ul", { ariaLive: "polite" });
  const summary = element("span");
  const events = element("section", {}, element("h2", {}, "Goals and errors"), log);
  const body = element(
    "div",
    { className: "body" },
    ...sections.map(({ section }) => section),
    events,
    footer(),
  );
  const toggle = element(
    "button",
    { className: "toggle" },
    icon("logo"),
    element("b", {}, "Waxwing QA"),
    summary,
    icon("unfold"),
  );
  const bar = element(
    "div",
    { className: "bar surface", role: "region", ariaLabel: "Waxwing QA" },
    toggle,
    body,
  );

  const fold = (folded: boolean) => {
    body.hidden = folded;
    toggle.ariaExpanded = `${!folded}`;
    bar.classList.toggle("open", !folded);
    attempt(() => sessionStorage.setItem(FOLDED, `${folded}`));
  };
  toggle.onclick = () => fold(!body.hidden);
  bar.onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    fold(true);
    toggle.focus();
  };
  fold(attempt(() => sessionStorage.getItem(FOLDED)) === "true");

  const update = () => {
    const states = sections.map(({ agent, list }) => {
      const state = stateOf(agent);
      setLines(list, agentLines(state));
      return state;
    });
    const lines = [...unknownPreviews(agents), ...traced.flatMap(eventLines)];
    setLines(log, lines.length ? lines : [["quiet", "None on this page yet"]]);
    const active = states.filter(({ changeSets }) => changeSets.some(({ applied }) => applied)).length;
    const errors = lines.filter(([tone]) => tone === "bad").length;
    const text = `${active} of ${agents.length} active here${errors ? `, ${errors} ${errors > 1 ? "errors" : "error"}` : ""}`;
    if (summary.textContent !== text) summary.textContent = text;
  };

  const host = mountPanel("waxwing-qa", BAR_STYLE, bar);
  // The bar is the last stop of the Tab key, so it has a shortcut.
  addEventListener(
    "keydown",
    ({ altKey, shiftKey, code }) => {
      if (!altKey || !shiftKey || code !== "KeyW") return;
      fold(false);
      toggle.focus();
    },
    true,
  );
  update();
  setInterval(() => {
    if (!host.isConnected && document.readyState !== "loading") document.documentElement.append(host);
    attempt(update);
  }, UPDATE_MS);
}
