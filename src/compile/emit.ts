/** Source code, as opposed to a string that must be quoted. */
export class Code {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

/** Writes a value as JavaScript. Users' text passes only through here, so it stays text. */
export function emit(value: unknown): string {
  if (value instanceof Code) return value.source;
  if (value instanceof RegExp) return String(value);
  if (value === undefined) return "undefined";
  if (Array.isArray(value)) return `[${value.map(emit).join(", ")}]`;
  if (value && typeof value === "object") {
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    return `{ ${fields.map(([key, field]) => `${key === "__proto__" ? '["__proto__"]' : JSON.stringify(key)}: ${emit(field)}`).join(", ")} }`;
  }
  return JSON.stringify(value);
}

export const call = (callee: Code, ...args: unknown[]) =>
  new Code(`${callee.source}(${args.map(emit).join(", ")})`);

export const arrow = (body: Code) => new Code(`() => ${body.source}`);

/** An object for the runtime. Its keys are written bare, which lets the bundler shorten them; falsy fields are left out. */
export function struct(fields: object): Code {
  const present = Object.entries(fields).filter(([, value]) => value !== undefined && value !== false);
  return new Code(`{ ${present.map(([key, value]) => `${key}: ${emit(value)}`).join(", ")} }`);
}
