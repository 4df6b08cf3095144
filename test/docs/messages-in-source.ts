// Finds the messages in source code. It reads the syntax tree, so comments and layout make no difference.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { type AnyNode, parse } from "acorn";
import { transform } from "esbuild";
import { ROOT, read } from "./pages.ts";

/** Calls and constructors whose text is a message, however short. */
const REPORTER = /^(console\.|report|demand|fail|refuse|say$)|(Error|Refusal|Refused)$/;
/** A message may also be returned, or kept in a constant. So any three words in a row count as one. */
const THREE_WORDS = /[a-z][",]? "?[a-z']+[",]? "?[a-z]/i;
/** Such as "out-of-range", which a refusal carries beside its message. */
const NAMED_CASE = /^[a-z]+(-[a-z]+)+$/;
const CSS_RULE = /\{[^}]*:[^}]*;/;

export const sourceFilesIn = (folder: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.tsx?$/.test(name) && !/\.(test|d)\.tsx?$/.test(name))
    .map((name) => `${folder}/${name}`);

const childrenOf = (node: AnyNode): AnyNode[] =>
  Object.values(node)
    .flat()
    .filter((child) => typeof child?.type === "string");

/** A string's text, or the fixed parts of a template. */
function partsOf(node: AnyNode): string[] {
  if (node.type === "TemplateLiteral") return node.quasis.map(({ value }) => value.cooked ?? "");
  return node.type === "Literal" && typeof node.value === "string" ? [node.value] : [];
}

/** The fixed parts of each message in a TypeScript source. In one full of labels, only what is reported counts. */
export async function messagesIn(source: string, loader: "ts" | "tsx" = "ts", hasLabels = false) {
  const { code } = await transform(source, { loader });
  const messages: string[][] = [];

  function visit(node: AnyNode, isReported: boolean) {
    const parts = partsOf(node);
    // An interpolated value stands for one word.
    const text = parts.join("x");
    const hasWords = /[a-z]{2}/i.test(parts.join(" "));
    const isCode = CSS_RULE.test(text) || NAMED_CASE.test(text);
    if (hasWords && !isCode && (isReported || (!hasLabels && THREE_WORDS.test(text)))) messages.push(parts);

    const isCall = node.type === "CallExpression" || node.type === "NewExpression";
    const reports = isCall && REPORTER.test(code.slice(node.callee.start, node.callee.end));
    for (const child of childrenOf(node)) visit(child, reports || node.type === "ThrowStatement");
  }

  visit(parse(code, { ecmaVersion: "latest", sourceType: "module" }), false);
  return messages;
}

export const messagesInFile = (path: string, hasLabels = false) =>
  messagesIn(read(path), path.endsWith("x") ? "tsx" : "ts", hasLabels);
