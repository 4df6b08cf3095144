import { addedBy } from "../core/added.ts";
import { mediaQueryFor } from "../core/widths.ts";
import type { Agent, Project } from "../project/project.ts";
import type { Action, ActionOf } from "../project/schema/actions.ts";
import type { ChangeSet } from "../project/schema/agent.ts";
import { confine } from "../project/syntax/confine.ts";
import { type Markup, parseHtml } from "../project/syntax/markup.ts";
import { outsideAdded } from "../project/syntax/outside-added.ts";
import { toDeclaration } from "../project/syntax/style.ts";
import { toEdit } from "../project/syntax/text-edit.ts";
import { type Code, struct } from "./emit.ts";
import type { Program, UserFunction } from "./program.ts";
import { testedParts } from "./redirect.ts";
import { attributeWithUploads, withUploads } from "./uploads.ts";

export interface ActionContext {
  program: Program;
  agent: Agent;
  changeSet: ChangeSet;
  /** Marks our HTML, so that two projects on one page leave each other's alone. */
  global: string;
  hydration?: Project["settings"]["hydration"];
  /** Names the variation in source maps. */
  label: string;
  /** The files of the `ext` scripts, which are built first. */
  extFiles: Map<Action, string>;
}

type Script = ActionOf<"wa-script">;

const codeOf = (script: Script, agent: Agent) => script.js ?? agent.bundles[script.file as string] ?? "";

export function scriptFunction(script: Script, agent: Agent, name: string): UserFunction {
  // Without its option, `confirm` must stay the browser's own dialog.
  const parameters = `element, md, cleanup, ${script.ctx ? "traits" : "traits$"}, ${script.confirm ? "confirm" : "confirm$"}`;
  // A file's default export is handed all of them.
  const unset = script.file && !script.ctx ? "var traits;" : "";
  return { name, signature: `async function(${parameters}){${unset}`, body: codeOf(script, agent) };
}

/** What an action changes, and hides while it waits. */
export function selectorOf(action: Action, changeSet: ChangeSet): string | undefined {
  if (action.module === "wa-script") return action.selector || changeSet.selector || undefined;
  return "selector" in action ? action.selector : undefined;
}

export const prehides = (action: Action, changeSet: ChangeSet) =>
  !!selectorOf(action, changeSet) && (action.module !== "wa-script" || !!action.prehide);

function compileScript(
  script: Script,
  { program, agent, changeSet, label, extFiles, hydration }: ActionContext,
): Code {
  const declared = selectorOf(script, changeSet);
  const watched = (script.watch ?? !!script.watch_sel) && (script.watch_sel || declared);
  // Code that looks into the page would find nothing while the parser is still in the head.
  const readsPage = /\b(querySelector|getElements?By|document\s*\.\s*(body|forms))/.test(
    codeOf(script, agent),
  );
  const selector = declared || (readsPage || watched ? "body" : undefined);
  const isMasked = hydration === "react" && !!selector;
  if (isMasked)
    for (const feature of ["watch", "mask", "scriptMask", "attributes"] as const)
      program.features.add(feature);
  const editsLater = /\b(await|then|set(Timeout|Interval)|request\w+(Frame|Callback)|\w+Observer)\b/.test(
    codeOf(script, agent),
  );
  if (watched || isMasked) program.observe(undefined);
  program.using("traits", script.ctx);
  program.features.add("scripts").add(selector ? "selectors" : "bareScript");
  const target = selector && program.target(selector, ...(watched ? [watched] : []));
  return struct({
    _handler: program.import("snippet/actions/script", "script"),
    _code: script.ext ? undefined : program.function(scriptFunction(script, agent, label)),
    _file: program.using("ext", extFiles.get(script)),
    _target: target,
    _watched: program.using("watch", watched ? program.target(watched) : undefined),
    _waits: program.using("scriptWait", isMasked && editsLater),
    _prehide: program.using("prehide", prehides(script, changeSet)),
    _confirm: program.using("confirm", script.confirm),
    _qa: program.notes(() => ({ _module: script.module, _selector: selector })),
  });
}

function compileMarkup(node: Markup, context: ActionContext): unknown {
  if (typeof node === "string") return node;
  const attributes: Record<string, unknown> = { ...node.attributes };
  for (const [name, value] of Object.entries(node.attributes))
    attributes[name] = attributeWithUploads(context.program, name, value);
  for (const [name, body] of Object.entries(node.handlers)) {
    attributes[name] = context.program.function({
      name: `${context.label} ${name}`,
      signature: "function(event){",
      body,
    });
  }
  const children = node.children.map((child) => compileMarkup(child, context));
  return [node.tag, attributes, children, ...(node.namespace ? [node.namespace] : [])];
}

/** Compiles an action to nodes of the runtime: usually one. */
export function compileAction(written: Action, context: ActionContext): Code[] {
  const { program, changeSet } = context;
  const nodes = compileNodes(written, context);
  if (!("widths" in written && written.widths)) return nodes;
  const _media = mediaQueryFor(written.widths);
  const _handler = program.import("snippet/actions/widths", "atWidths");
  const hiding = changeSet.selector ? { _target: program.target(written.selector), _prehide: true } : {};
  const _qa = program.notes(() => ({ _module: written.module, _selector: written.selector }));
  return nodes.map((_action) => struct({ _handler, _media, _action, _qa, ...hiding }));
}

const addsElements = ({ actions }: ChangeSet) =>
  Object.values(actions).some((list) => list.some((action) => "html" in action && addedBy(action.html)));

function compileNodes(written: Action, context: ActionContext): Code[] {
  const apart = addsElements(context.changeSet) ? outsideAdded(written) : written;
  const action = context.changeSet.confined ? confine(apart) : apart;
  const { program } = context;
  const handler = (file: string, name: string) => program.import(`snippet/actions/${file}`, name);
  const _qa = program.notes(() => ({
    _module: action.module,
    _selector: selectorOf(written, context.changeSet),
    _destination: "target" in written && written.target,
  }));
  const sheet = (css: string) =>
    struct({
      _handler: handler("styles", "css"),
      _css: program.using("css", withUploads(program, css)),
      _qa,
    });

  if (action.module === "wa-script") return [compileScript(action, context)];
  if (action.module === "wa-css") return [sheet(action.css)];
  if (action.module === "wa-redirect") {
    const origin = program.standInFor.find((candidate) => action.url.startsWith(`${candidate}/`));
    const _url = program.using("redirect", action.url.slice(origin?.length));
    program.using("redirectToHash", _url.includes("#"));
    program.using("redirectToOrigin", /^(https?:|\/\/)/i.test(_url));
    const _tested = program.using("redirectInPlace", testedParts(program, context.changeSet, _url));
    return [struct({ _handler: handler("redirect", "redirect"), _url, _tested, _confirm: true, _qa })];
  }

  const visual = (_handler: Code, edited: string[], fields: Record<`_${string}`, unknown> = {}) => {
    program.features.add("watch").add("prehide");
    program.using("mask", context.hydration !== "off");
    program.using("attributes", edited.length > 0);
    program.observe(edited);
    return struct({
      _handler,
      _target: program.target(action.selector),
      _prehide: !!context.changeSet.selector,
      _qa,
      ...fields,
    });
  };
  const withHtml = (html: string, make: (markup: unknown[]) => Code) => {
    const { nodes, css } = parseHtml(html);
    for (const node of nodes) if (typeof node !== "string") node.attributes["data-waxwing"] = context.global;
    program.features.add("placing");
    return [...css.map(sheet), make(nodes.map((node) => compileMarkup(node, context)))];
  };

  switch (action.module) {
    case "wa-set-text":
      return [visual(handler("content", "setText"), [], { _text: action.text })];
    case "wa-edit-text": {
      const needsNodes = action.edits.some(({ find, html }) => html !== undefined || find === "\n");
      program.using("placing", needsNodes);
      const _edits = action.edits.map((edit) => toEdit(edit, (node) => compileMarkup(node, context)));
      return [visual(handler("edit-text", "editText"), needsNodes ? ["style"] : [], { _edits })];
    }
    case "wa-set-image": {
      const { src, alt: _alt, size: _size, fit: _fit = "cover" } = action;
      const edited = ["src", "srcset", "alt", "style"];
      return [
        visual(handler("image", "setImage"), edited, { _src: withUploads(program, src), _alt, _size, _fit }),
      ];
    }
    case "wa-set-html":
      return withHtml(action.html, (_markup) =>
        visual(handler("content", "setHtml"), ["style"], { _markup }),
      );
    case "wa-insert":
      return withHtml(action.html, (_markup) =>
        visual(handler("insert", "insert"), [], { _markup, _position: action.position }),
      );
    case "wa-set-attr": {
      const _value = action.value === null ? null : String(action.value);
      const isLink = action.name.toLowerCase() === "href" && _value !== null;
      return [
        visual(
          isLink ? handler("links", "setLink") : handler("attributes", "setAttr"),
          [action.name, action.name.toLowerCase()],
          {
            _name: action.name,
            _value: attributeWithUploads(program, action.name, _value),
          },
        ),
      ];
    }
    case "wa-set-class": {
      const classes = new Map([
        ...action.remove.map((name) => [name, false] as const),
        ...action.add.map((name) => [name, true] as const),
      ]);
      return [visual(handler("attributes", "setClass"), ["class"], { _classes: [...classes] })];
    }
    case "wa-set-style": {
      const _style = Object.entries(action.style)
        .map(([name, value]) => toDeclaration(name, value))
        .map(([name, value]) => [name, withUploads(program, value)]);
      return [visual(handler("styles", "setStyle"), ["style"], { _style })];
    }
    case "wa-show":
      return [visual(handler("styles", "show"), ["style", "class", "hidden"])];
    case "wa-hide":
      return [visual(handler("styles", "hide"), ["style"])];
    case "wa-move":
      program.features.add("placing").add("moving");
      return [
        visual(handler("move", "move"), [], {
          _target: program.target(action.selector, action.target),
          _destination: program.target(action.target),
          _position: action.position,
        }),
      ];
  }
}
