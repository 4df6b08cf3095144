/** A failure whose message tells the user all they need: it is shown without a stack trace. */
export class UserError extends Error {
  override name = "UserError";
}
