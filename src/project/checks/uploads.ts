import { extname } from "node:path";
import { nearest } from "../../core/nearest.ts";
import { replaceUploads, UPLOAD_SCHEME } from "../../core/uploads.ts";
import type { Cursor } from "../files/cursor.ts";
import type { Problem } from "../problems.ts";
import { inspectUpload, UPLOADS_FOLDER, uploadNames } from "../uploads/folder.ts";
import { FORMATS } from "../uploads/formats.ts";
import { holdersIn, uploadsNamedIn } from "../uploads/references.ts";
import { UnfitImage } from "../uploads/unfit.ts";
import { changeSetsAt } from "./agents.ts";

/** What is left of an address whose file name cannot be one of an upload. */
const MALFORMED = /(?:^\s*|\burl\(\s*["']?|\d[wx]\s*,\s*)(upload:[^"'),]{0,80})/i;

const withoutHash = (name: string) => name.replace(/-[\da-f]{16}(?=\.\w+$)/, "");

function adviceFor(name: string, names: string[]) {
  const otherCase = names.find((each) => each.toLowerCase() === name.toLowerCase());
  if (otherCase) return `Letter case counts: did you mean "${UPLOAD_SCHEME}${otherCase}"?`;
  const guess = nearest(name, names) ?? names.find((each) => withoutHash(each) === withoutHash(name));
  return guess ? `Did you mean "${UPLOAD_SCHEME}${guess}"?` : "Put it there, or upload it again.";
}

async function faultOf(dir: string, name: string, names: string[]) {
  // The list decides, since some disks would find the file under another letter case, and a web server would not.
  if (!names.includes(name)) return `There is no file ${UPLOADS_FOLDER}/${name}. ${adviceFor(name, names)}`;
  const upload = await inspectUpload(dir, name);
  return upload instanceof UnfitImage
    ? `${UPLOADS_FOLDER}/${name} cannot be used. ${upload.message}`
    : undefined;
}

/** Complains of each reference in an agent's actions that would give visitors a broken image. */
export async function checkUploadReferences(dir: string, agent: Cursor) {
  const actions = changeSetsAt(agent).flatMap((changeSet) =>
    changeSet.get("actions").entries.flatMap(([, list]) => list.items),
  );
  let names: string[] | undefined;
  for (const action of actions) {
    for (const { path, text } of holdersIn(action.value)) {
      const field = path.reduce<Cursor>((parent, key) => parent.get(key), action);
      const complain = (written: string, message: string) =>
        field.complain(message, { offset: Math.max(field.text?.indexOf(written) ?? 0, 0) });
      for (const name of uploadsNamedIn(text)) {
        names ??= await uploadNames(dir);
        const fault = await faultOf(dir, name, names);
        if (fault) complain(UPLOAD_SCHEME + name, fault);
      }
      const malformed = MALFORMED.exec(replaceUploads(text, () => ""))?.[1];
      if (malformed)
        complain(
          malformed,
          `"${malformed}" names no upload. Write "${UPLOAD_SCHEME}hero-2.png" for ${UPLOADS_FOLDER}/hero-2.png: a name has English letters, digits, "-" and "_", and no folder.`,
        );
    }
  }
}

/** The files in the folder that would not be served, whether or not an action refers to them. */
export async function checkUploadsFolder(dir: string): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const name of await uploadNames(dir)) {
    const upload = await inspectUpload(dir, name);
    if (!(upload instanceof UnfitImage)) continue;
    const extension = extname(name).slice(1).toLowerCase();
    // A README or a Thumbs.db does no harm.
    const warning = !FORMATS.some(({ extensions }) => extensions.includes(extension));
    problems.push({
      file: `${UPLOADS_FOLDER}/${name}`,
      line: 1,
      column: 1,
      message: upload.message,
      warning,
    });
  }
  return problems;
}
