import { Hono } from "hono";
import { z } from "zod";
import { MAX_UPLOAD_BYTES } from "../../core/uploads.ts";
import { demandAdmin, type Env } from "../access/authorize.ts";
import { limitBody } from "../http/body-limit.ts";
import { success } from "../http/failure.ts";
import { jsonBody } from "../http/inputs.ts";
import type { Services } from "../services.ts";

const MAX_ACTIONS = 500;
/** An upload travels as Base64. */
const MAX_MESSAGE_BYTES = 2 * MAX_UPLOAD_BYTES;

const message = z.looseObject({ id: z.string().max(100) });

/** What the dashboard asks for the visual editor, under /admin/:account/editor. */
export const editorRoutes = ({ relay }: Services) =>
  new Hono<Env>()
    .post("/actions", limitBody(), jsonBody(z.array(z.unknown()).max(MAX_ACTIONS)), async (c) => {
      const { prepareAction } = await import("../admin/editor-actions.ts");
      return success(c, c.req.valid("json").map(prepareAction));
    })
    .post("/html", limitBody(), jsonBody(z.object({ html: z.string() })), async (c) => {
      const { cleanHtml } = await import("../admin/allowed-edits.ts");
      return success(c, cleanHtml(c.req.valid("json").html));
    })
    .post(
      "/relay/:channel",
      (c, next) => {
        demandAdmin(c);
        return next();
      },
      limitBody(MAX_MESSAGE_BYTES),
      jsonBody(z.object({ answer: message.optional() })),
      async (c) => success(c, await relay.listen(c.req.param("channel"), c.req.valid("json").answer)),
    );

/** The editor's own end of the relay. It takes no key, and nothing is read for a channel on which nobody listens. */
export const relayRoute = ({ relay }: Services) =>
  new Hono<Env>().post(
    "/editor/relay/:channel",
    (c, next) => {
      c.header("Access-Control-Allow-Origin", "*");
      relay.check(c.req.param("channel"));
      return next();
    },
    limitBody(MAX_MESSAGE_BYTES),
    jsonBody(message),
    async (c) => {
      const heard = { question: c.req.valid("json"), origin: c.req.header("origin") ?? "" };
      return success(c, await relay.ask(c.req.param("channel"), heard));
    },
  );
