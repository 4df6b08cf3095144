import { uploadsUnder } from "../../src/core/uploads.ts";

/**
 * The address of the uploads, which are beside the script. An optimiser that serves a copy of the script leaves
 * them behind. An image cannot try a second address as `load` does, so the copy is told by its name.
 */
export const uploadsFolder = /* @__PURE__ */ (() => {
  const source = (document.currentScript as HTMLScriptElement | null)?.src;
  const [, folder, file] = /^([^?#]*\/)([^?#]*)/.exec(source || "") || [];
  // The QA build has other names, and is loaded from where the project's files are.
  const isCopy = WITH.collector && !WITH.qa && file !== "waxwing.js";
  return uploadsUnder(folder && !isCopy ? folder : SETTINGS.endpointFolder);
})();
