import { hash32 } from "../../src/core/hash32.ts";
import { QA_COOKIE } from "../../src/core/qa-state.ts";
import { hidePage } from "../page/hide.ts";
import { load } from "../page/load.ts";
import { readCookie, writeCookie } from "../visitor/storage.ts";

/** Firefox has no `blocking="render"`, and would paint the original until the file has come. */
const loadHidden = (file: string) => {
  const veil = hidePage();
  load(file, () => veil.cancel(), true);
  return true;
};

/**
 * All the QA code in the public script. For a QA visitor it loads the QA build, which is a whole script
 * with every agent, and returns true so that this one does nothing more.
 */
export const handOverToQa = () => {
  const { search } = location;
  if (/[?&]waxwing-qa=0/.test(search)) return void writeCookie(QA_COOKIE, "");
  const cookie = readCookie(QA_COOKIE);
  if (!cookie && !/[?&]waxwing-(qa=1|preview=)/.test(search)) return;
  if (!WITH.previewToken) return loadHidden(SETTINGS.qaFile);
  // The token completes the file's name. Only the right one does, so the URL cannot pick another file.
  const token = /[?&]waxwing-token=([\w-]+)/.exec(search)?.[1] ?? cookie?.split("~")[0] ?? "";
  return hash32(token) === SETTINGS.tokenCheck && loadHidden(SETTINGS.qaFile.replace("*", token));
};
