import { parse, tokenizer } from "acorn";

export interface CodeMistake {
  offset: number;
  message: string;
}

/** The bundler refuses what strict mode does, such as `with`, so we say so here, with a place. */
const STRICT = '"use strict";';

/** Checks code that is to become the body of a function. Being valid alone, it cannot break out of one. */
export function findCodeMistake(code: string, { async = false } = {}): CodeMistake | undefined {
  const options = {
    ecmaVersion: "latest",
    allowReturnOutsideFunction: true,
    allowAwaitOutsideFunction: async,
  } as const;
  try {
    parse(STRICT + code, options);
  } catch (error) {
    const { pos = STRICT.length, message } = error as SyntaxError & { pos?: number };
    // Acorn ends its messages with "(line:column)", which would not be the place in the project's file.
    const cause = message.replace(/ \(\d+:\d+\)$/, "");
    const advice = cause.includes("'import'") ? ' Code that imports belongs in a "file".' : "";
    return { offset: pos - STRICT.length, message: `Syntax error in the script: ${cause}.${advice}` };
  }
  const tokens = [...tokenizer(code, options)];
  const textAt = (index: number) => code.slice(tokens[index]?.start ?? 0, tokens[index]?.end ?? 0);
  const call = tokens.find(
    (_, index) => textAt(index) === "eval" && textAt(index + 1) === "(" && textAt(index - 1) !== ".",
  );
  if (!call) return undefined;
  return {
    offset: call.start,
    message: "eval() is not allowed: sites with a Content Security Policy block it.",
  };
}
