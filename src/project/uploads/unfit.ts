import { UserError } from "../../base/user-error.ts";

/** A file that cannot be an upload. The message says what it is, and what to do. */
export class UnfitImage extends UserError {
  override name = "UnfitImage";
}
