import { hash32 } from "../../src/core/hash32.ts";
import { QA_COOKIE } from "../../src/core/qa-state.ts";
import { hidePage } from "../page/hide.ts";
import { load } from "../page/load.ts";
import { readCookie, writeCookie } from "../visitor/storage.ts";

/**
 * Without `blocking="render"`, Firefox would paint the original until the file has come.
 * https://bugzilla.mozilla.org/show_bug.cgi?id=1751383
 */
const loadHidden = (file: string) => {
  const hiding = hidePage();
  load(file, () => hiding.cancel(), true);
  return true;
};

/**
 * All the QA code in the public script. For a QA visitor it loads the QA build, which is a whole script
 * with every agent, and returns true so that this one does nothing more.
 */
export const handOverToQa = () => {
  const { search } = location;
  if (/[?&]waxwing-qa=0/.test(search)) {
    writeCookie(QA_COOKIE, "");
    return;
  }
  const cookie = readCookie(QA_COOKIE);
  if (!cookie && !/[?&]waxwing-(qa=1|preview=)/.test(search)) return;
  if (!WITH.previewToken) return loadHidden(SETTINGS.qaFile);
  // The token completes the file's name. Only the right one does, so the URL cannot pick another file.
  const token = /[?&]waxwing-token=([\w-]+)/.exec(search)?.[1] ?? cookie?.split("~")[0] ?? "";
  return hash32(token) === SETTINGS.tokenCheck && loadHidden(SETTINGS.qaFile.replace("*", token));
};
