import { decode } from "../../src/core/decode.ts";
import { attempt } from "../attempt.ts";
import { hasSelection, ID_COOKIE, readState, validId } from "./state.ts";

/**
 * Who the visitor is, in a project with a cookie domain. That may have been added during a test, when each host
 * already had an id of its own. `_isNewlyShared` says that this host's id is to become that of all.
 * `_staysApart` says that it cannot, as both it and the shared one are in tests.
 */
export const findSharedId = (key: string) => {
  const [local, shared] = readState(key);
  const cookies = (attempt(() => document.cookie) ?? "")
    .split("; ")
    .filter((cookie) => cookie.startsWith(`${ID_COOKIE}=`))
    .map((cookie) => validId(decode(cookie.slice(ID_COOKIE.length + 1))));
  // An id that no state knows is a new one from the site's server.
  if (cookies[0] && !cookies.some((id) => id === local?.id || id === shared?.id)) return { _id: cookies[0] };
  const isFromBefore = local && !local.shared;
  if (!isFromBefore || !hasSelection(local.seen))
    return { _id: validId(shared?.id) || validId(local?.id), _isNewlyShared: isFromBefore };
  const staysApart = shared?.id !== local.id && hasSelection(shared?.seen);
  return { _id: validId(local.id), _isNewlyShared: !staysApart, _staysApart: staysApart };
};
