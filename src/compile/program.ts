import type { Vocabulary } from "../core/conditions/parser.ts";
import { isTextStep, type Step } from "../core/selector-steps.ts";
import { parseSelector, parseSteps } from "../project/syntax/selector.ts";
import { Code, emit, struct } from "./emit.ts";

/** The switches of `WITH` in snippet/build.d.ts. */
export const FEATURES = [
  "selectors",
  "watch",
  "placing",
  "selfEffects",
  "gates",
  "positional",
  "shadow",
  "hasText",
  "had",
  "nthMatch",
  "attributes",
  "moving",
  "mask",
  "scriptMask",
  "scriptWait",
  "prehide",
  "views",
  "starters",
  "traits",
  "inputs",
  "visitorConds",
  "coverage",
  "salt",
  "paused",
  "md",
  "confirm",
  "ext",
  "scripts",
  "bareScript",
  "goalRange",
  "amounts",
  "shownAmount",
  "consentRequired",
  "consentPlatform",
  "doNotTrack",
  "privacyControl",
  "cookieDomain",
  "links",
  "travel",
  "dataLayer",
  "css",
  "redirect",
  "redirectInPlace",
  "redirectToHash",
  "redirectToOrigin",
  "history",
  "selected",
  "landing",
  "targeting",
  "api",
  "flags",
  "remote",
  "collector",
  "previewToken",
  "qa",
] as const;

export type Feature = (typeof FEATURES)[number];

/** A function of the user's, kept as a module of its own so that it sees none of the runtime's names. */
export interface UserFunction {
  /** Names it in source maps. */
  name: string;
  signature: string;
  body: string;
}

/** Gathers what a generated script needs while its code is being written. */
export class Program {
  readonly features = new Set<Feature>();
  readonly functions: UserFunction[] = [];
  /** The attributes to observe; `undefined` for all. */
  attributes: Set<string> | undefined = new Set();
  /** Origins whose URL conditions should also hold wherever the page really is. */
  standInFor: string[] = [];
  readonly vocabulary: Vocabulary;
  readonly #shared = new Map<string, string>();
  /** The selectors that go by text, each up to its last `:has-text()`. */
  readonly #textSteps = new Map<string, Step[]>();
  readonly #imports = new Map<string, string>();

  constructor(vocabulary: Vocabulary = {}) {
    this.vocabulary = vocabulary;
  }

  /** A set that is made once, however many conditions use it. */
  shared(items: Set<unknown>): Code {
    const source = `/* @__PURE__ */ new Set(${emit([...items])})`;
    const name = this.#shared.get(source) ?? `set_${this.#shared.size}`;
    this.#shared.set(source, name);
    return new Code(name);
  }

  /** What the QA build needs to explain a node; nothing in the public script. */
  notes(fields: () => Record<`_${string}`, unknown>): Code | undefined {
    return this.features.has("qa") ? struct(fields()) : undefined;
  }

  /** Switches a feature on if `value` is set, and passes the value through. */
  using<Value>(feature: Feature, value: Value): Value {
    if (value !== undefined && value !== false) this.features.add(feature);
    return value;
  }

  /** Switches on what follows from the other features, once they are all known. */
  deriveFeatures() {
    const hasAny = (...features: Feature[]) => features.some((feature) => this.features.has(feature));
    this.using("selectors", hasAny("watch", "gates", "css", "shadow", "hasText"));
    this.using("travel", hasAny("redirect", "links"));
    // A text change writes only text and `style`, which few selectors depend on.
    const isTextOnly =
      !hasAny("attributes", "placing", "positional", "scripts", "views", "css", "qa") &&
      this.attributes?.has("style") === false;
    this.using("selfEffects", hasAny("watch") && !isTextOnly);
  }

  /** Imports a name from a module, given by its path in the package. */
  import(module: string, name: string): Code {
    const clause = `{ ${name} as $ } from ${JSON.stringify(module.startsWith("user:") ? module : `./${module}.ts`)}`;
    const local = this.#imports.get(clause) ?? `${name}_${this.#imports.size}`;
    this.#imports.set(clause, local);
    return new Code(local);
  }

  function(userFunction: UserFunction): Code {
    return this.import(`user:${this.functions.push(userFunction) - 1}`, "default");
  }

  observe(attributes: string[] | undefined) {
    if (!attributes) this.attributes = undefined;
    for (const name of attributes ?? []) this.attributes?.add(name);
  }

  /** Compiles a selector to a `Target`. Changes to any of `alsoWatched` also call for a scan. */
  target(selector: string, ...alsoWatched: string[]): unknown[] {
    const all = [selector, ...alsoWatched].map(parseSelector);
    for (const parsed of all) {
      this.observe(parsed.attributes);
      this.using("positional", parsed.positional);
      this.using("shadow", parsed.hosts.length > 0);
      for (const steps of parsed.steps ?? []) this.#noteSteps(steps);
    }
    const { css, hosts, steps } = all[0] as (typeof all)[number];
    const hint = [...new Set(all.map((parsed) => parsed.hint))].join(",");
    if (steps) return [css, hint, hosts.length ? hosts : undefined, steps];
    return hosts.length ? [css, hint, hosts] : hint === css ? [css] : [css, hint];
  }

  #noteSteps(steps: Step[]) {
    this.using(
      "nthMatch",
      steps.some(([kind]) => kind === "nth"),
    );
    this.using(
      "had",
      steps.some(([kind]) => kind === "had"),
    );
    const upToText = steps.slice(0, steps.findLastIndex(isTextStep) + 1);
    if (this.using("hasText", upToText.length > 0)) this.#textSteps.set(JSON.stringify(upToText), upToText);
  }

  /** Once all selectors are known: the `Target`s whose text must be read before a translator changes it. */
  textTargets(): unknown[][] {
    return [...this.#textSteps.values()].map((steps) => {
      const { css, hint } = parseSteps([steps]);
      return [css, hint, undefined, [steps]];
    });
  }

  source(body: string): string {
    const imports = [...this.#imports].map(([clause, local]) => `import ${clause.replace("$", local)};`);
    return [
      ...imports,
      ...[...this.#shared].map(([source, name]) => `const ${name} = ${source};`),
      body,
    ].join("\n");
  }
}
