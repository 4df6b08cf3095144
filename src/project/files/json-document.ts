import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import type { Path } from "../../core/conditions/parser.ts";
import { type Place, type Problem, placeAt } from "../problems.ts";

const MAX_NESTING = 64;
const MAX_PROBLEMS = 200;

const STRING_OR_COMMENT = String.raw`"(?:[^"\\\r\n]+|\\.)*"?|//.*|/\*[\s\S]*?(?:\*/|$)`;
const UNUSUAL_SPACES = String.raw`\u00a0\u2000-\u200b\u3000\ufeff`;
/** Strings and comments are matched only so that the brackets and spaces inside them are not. */
const TOKENS = new RegExp(String.raw`${STRING_OR_COMMENT}|[[\]{}${UNUSUAL_SPACES}]`, "g");
const UNUSUAL_SPACE = new RegExp(`^[${UNUSUAL_SPACES}]`);

const SYNTAX_ERRORS: Record<string, string> = {
  InvalidSymbol: "Unexpected text. Keys and strings need straight double quotes.",
  InvalidNumberFormat: "This is not a valid number.",
  PropertyNameExpected: "Expected a key in double quotes.",
  ValueExpected: "Expected a value.",
  ColonExpected: 'Expected ":".',
  CommaExpected: 'Expected ",".',
  CloseBraceExpected: 'Expected "}".',
  CloseBracketExpected: 'Expected "]".',
  EndOfFileExpected: "Unexpected text after the end of the object.",
  UnexpectedEndOfComment: "This comment is never closed.",
  UnexpectedEndOfString: "This string is not closed on its line. Write a line break as \\n.",
  InvalidUnicode: "Invalid \\u escape in this string.",
  InvalidEscapeCharacter: "Invalid escape in this string. Write a backslash as \\\\.",
  InvalidCharacter: "This string holds a tab or control character. Write a tab as \\t.",
};

/** Text copied from a web page is often indented with no-break spaces, which the parser refuses. */
const withPlainSpaces = (text: string) =>
  text.replace(TOKENS, (token) => (UNUSUAL_SPACE.test(token) ? " " : token));

/** The offset of the first bracket past the limit. The parser recurses, so deep nesting would overflow the stack. */
function findTooDeep(text: string): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth = Math.max(0, depth - 1);
    if (depth > MAX_NESTING) return index;
  }
  return undefined;
}

/** How many characters of JSON text, from this position in a string, stand for one character of its value. */
function writtenLength(text: string, position: number): number {
  if (text[position] !== "\\") return 1;
  return text[position + 1] === "u" ? "\\u0000".length : "\\n".length;
}

export interface Pointer {
  /** Point at the key instead of its value. */
  key?: boolean;
  /** Point at this character of a string value. */
  offset?: number;
  warning?: boolean;
}

/** A JSON file with comments, which knows where each value stands and gathers its own problems. */
export class JsonDocument {
  readonly problems: Problem[] = [];
  /** Those of the problems that were found in reading the text. */
  readonly syntaxErrors: Problem[];
  /** `undefined` when the syntax is too broken to go on. */
  readonly value: unknown;
  readonly file: string;
  /** The text as it was given. */
  readonly source: string;
  readonly #text: string;
  readonly #root: Node | undefined;

  constructor(file: string, text: string) {
    this.file = file;
    this.source = text;
    this.#text = withPlainSpaces(text);
    this.#root = this.#parse();
    this.value = this.#root && this.#toValue(this.#root);
    this.syntaxErrors = [...this.problems];
  }

  #parse(): Node | undefined {
    const tooDeep = findTooDeep(this.source);
    if (tooDeep !== undefined) {
      this.#complainAt(tooDeep, `Nested deeper than the limit of ${MAX_NESTING} levels.`);
      return undefined;
    }

    const errors: ParseError[] = [];
    const root = parseTree(this.#text, errors, { allowTrailingComma: true });
    for (const { error, offset } of errors.slice(0, MAX_PROBLEMS)) {
      const name = printParseErrorCode(error);
      this.#complainAt(offset, `Syntax error: ${SYNTAX_ERRORS[name] ?? name}`);
      // After anything but a missing comma or value the parser has lost its way, and the rest is noise.
      if (name !== "CommaExpected" && name !== "ValueExpected") return undefined;
    }
    return root;
  }

  /** Where a value stands, or else its nearest parent that exists. */
  place(path: Path, pointer: Pointer = {}): Place {
    return placeAt(this.file, this.#text, this.#offsetOf(path, pointer));
  }

  complain(path: Path, message: string, pointer: Pointer = {}) {
    this.#complainAt(this.#offsetOf(path, pointer), message, pointer.warning, path);
  }

  #complainAt(offset: number, message: string, warning?: boolean, path?: Path) {
    // Warnings have a limit of their own, so that many of them cannot crowd out a mistake.
    const alike = this.problems.filter((problem) => Boolean(problem.warning) === Boolean(warning));
    if (alike.length >= MAX_PROBLEMS) return;
    this.problems.push({
      ...placeAt(this.file, this.#text, offset),
      message,
      ...(path && { path }),
      ...(warning && { warning }),
    });
  }

  #offsetOf(path: Path, { key, offset }: Pointer): number {
    if (!this.#root) return 0;
    const node = findNodeAtLocation(this.#root, [...path]);
    if (!node) return this.#offsetOf(path.slice(0, -1), {});
    if (key && node.parent?.type === "property") return node.parent.offset;
    if (offset === undefined || node.type !== "string") return node.offset;
    let position = node.offset + 1;
    for (let index = 0; index < Math.min(offset, node.value.length); index++) {
      position += writtenLength(this.#text, position);
    }
    return position;
  }

  #toValue(node: Node): unknown {
    if (node.type === "array") return node.children?.map((child) => this.#toValue(child));
    if (node.type !== "object") return node.value;
    const entries = new Map<string, unknown>();
    for (const property of node.children ?? []) {
      const [key, value] = property.children ?? [];
      if (!key || !value) continue;
      if (key.value === "__proto__") this.#complainAt(key.offset, '"__proto__" cannot be a key.');
      else if (entries.has(key.value)) this.#complainAt(key.offset, `The key "${key.value}" appears twice.`);
      else entries.set(key.value, this.#toValue(value));
    }
    return Object.fromEntries(entries);
  }
}

/** What a text holds, whatever its problems. */
export const valueIn = (text = "") => new JsonDocument("", text).value;
