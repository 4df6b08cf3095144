const LINE_WIDTH = 85;

export const isContainer = (value: unknown): value is Record<string, unknown> | unknown[] =>
  !!value && typeof value === "object";

/** JSON as a person would write it: on one line where that fits. */
export function printJson(value: unknown, indent = "", unit = "  "): string {
  if (!isContainer(value)) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(
    ([key, item]) => (isList ? "" : `${JSON.stringify(key)}: `) + printJson(item, indent + unit, unit),
  );
  const open = isList ? "[" : "{";
  const close = isList ? "]" : "}";
  if (!items.length) return open + close;
  const line = isList ? `[${items.join(", ")}]` : `{ ${items.join(", ")} }`;
  const isNested = indent !== "";
  if (isNested && !line.includes("\n") && indent.length + line.length <= LINE_WIDTH) return line;
  return `${open}\n${items.map((item) => indent + unit + item).join(",\n")}\n${indent}${close}`;
}
