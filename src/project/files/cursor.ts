import type { Path } from "../../core/conditions/parser.ts";
import { cleanCode } from "../../core/identifiers.ts";
import type { JsonDocument, Pointer } from "./json-document.ts";

/**
 * A position in a document that may have failed its schema. Checks that span several values read through
 * this, so that one mistake does not hide the next.
 */
export class Cursor {
  readonly document: JsonDocument;
  readonly path: Path;
  readonly value: unknown;

  constructor(document: JsonDocument, path: Path, value: unknown) {
    this.document = document;
    this.path = path;
    this.value = value;
  }

  static at(document: JsonDocument) {
    return new Cursor(document, [], document.value);
  }

  get(key: string | number): Cursor {
    const { value } = this;
    const child =
      value && typeof value === "object" && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined;
    return new Cursor(this.document, [...this.path, key], child);
  }

  get items(): Cursor[] {
    return Array.isArray(this.value) ? this.value.map((_, index) => this.get(index)) : [];
  }

  get entries(): [string, Cursor][] {
    const { value } = this;
    return value && typeof value === "object" && !Array.isArray(value)
      ? Object.keys(value).map((key) => [key, this.get(key)])
      : [];
  }

  get text(): string | undefined {
    return typeof this.value === "string" ? this.value : undefined;
  }

  get code(): string | undefined {
    return this.text === undefined ? undefined : cleanCode(this.text);
  }

  complain(message: string, pointer?: Pointer) {
    this.document.complain(this.path, message, pointer);
  }

  warn(message: string) {
    this.complain(message, { warning: true });
  }
}
