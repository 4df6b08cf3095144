import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { MAX_UPLOAD_BYTES, UPLOAD_SCHEME } from "../../core/uploads.ts";
import { formatOf, tooHeavy } from "../../project/uploads/formats.ts";
import { NoRoom, storeUpload } from "../../project/uploads/store.ts";
import { UnfitImage } from "../../project/uploads/unfit.ts";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { failure, Refused, success } from "../http/failure.ts";
import { queryParameters } from "../http/inputs.ts";
import type { Services } from "../services.ts";
import { withLock } from "./lock.ts";

const DISK_FAULTS = new Map([
  ["ENOSPC", "the server's disk is full"],
  ["EDQUOT", "the server's disk is full"],
  ["EROFS", "the project's folder is read-only"],
  ["EACCES", "the server may not write to the project's folder"],
  ["EPERM", "the server may not write to the project's folder"],
]);

function explain(error: NodeJS.ErrnoException) {
  if (error instanceof UnfitImage) return new Refused(422, error.message);
  if (error instanceof NoRoom) return new Refused(409, error.message);
  const { code = "", syscall } = error;
  if (!syscall && code !== "ELOCKED") return error;
  const cause = DISK_FAULTS.get(code) ?? "the project's files cannot be written now";
  return new Refused(503, `The image was not saved: ${cause} (${code})`);
}

export function uploadRoutes({ live, log }: Services) {
  async function keep(original: string, bytes: Buffer) {
    const { dir } = live.current.project;
    const format = formatOf(bytes);
    // The turn spares our own requests the wait for the lock, which is for other processes.
    return live.inTurn(() =>
      withLock(dir, (lockFailure) =>
        lockFailure ? Promise.reject(lockFailure) : storeUpload(dir, original, bytes, format),
      ),
    );
  }

  return new Hono<Env>().post(
    "/uploads",
    (c, next) => {
      demandAdmin(c);
      return next();
    },
    bodyLimit({ maxSize: MAX_UPLOAD_BYTES, onError: (c) => failure(c, 413, tooHeavy().message) }),
    queryParameters(["name"]),
    async (c) => {
      const bytes = Buffer.from(await c.req.arrayBuffer());
      const name = await keep(c.req.valid("query").name ?? "", bytes).catch((error) => {
        throw explain(error);
      });
      log.info({ bytes: bytes.length }, `Saved the upload ${name}.`);
      return success(c, { address: UPLOAD_SCHEME + name });
    },
  );
}
