export function validateRevision(_item, { comment, source, kind, action, time, previous }) {
  if (comment === "refused" && time && previous)
    throw new Error(`validateRevision refused it: ${source} ${kind} ${action}`);
}
