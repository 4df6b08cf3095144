import { Hono } from "hono";
import type { z } from "zod";
import { valueIn } from "../../project/files/json-document.ts";
import type { agentSchema } from "../../project/schema/agent.ts";
import type { flagSchema } from "../../project/schema/flag.ts";
import type { settingsSchema } from "../../project/schema/settings.ts";
import type { Env } from "../access/authorize.ts";
import { success } from "../http/failure.ts";
import type { Services } from "../services.ts";
import { changeRoutes } from "./change-routes.ts";
import { documentsOf, type FileKind } from "./resources.ts";
import { revisionRoutes } from "./revision-routes.ts";
import { itemRoutes, readAndReplaceRoutes } from "./view-routes.ts";
import { fileView, itemView, sectionView } from "./views.ts";

type WrittenAgent = z.input<typeof agentSchema>;
type WrittenFlag = z.input<typeof flagSchema>;
type WrittenSettings = Required<z.input<typeof settingsSchema>>;

/** Reading and writing agents, flags and the parts of waxwing.json, and their revisions. */
export function definitionRoutes(services: Services) {
  const { live } = services;
  const { dir } = live.current.project;

  async function allFiles<Written>(kind: FileKind) {
    const documents = await documentsOf(dir, kind);
    return documents
      .map(({ file, value }) => (value ?? valueIn(live.loaded.good.get(file)?.text)) as Written)
      .filter(Boolean);
  }

  function fileRoutes<Written>(kind: FileKind) {
    const view = fileView(live, kind);
    return itemRoutes<Written>(services, view).route("/", revisionRoutes(services, view));
  }

  function sectionRoutes<Key extends keyof WrittenSettings>(key: Key, empty: WrittenSettings[Key] & object) {
    const view = sectionView(live, key, empty);
    return readAndReplaceRoutes<WrittenSettings[Key]>(services, view).route(
      "/",
      revisionRoutes(services, view),
    );
  }

  const sectionItemRoutes = <Key extends "goals" | "audiences">(key: Key) =>
    itemRoutes<WrittenSettings[Key][number]>(services, itemView(live, key));

  return new Hono<Env>()
    .get("/agents", async (c) => success(c, await allFiles<WrittenAgent>("agent")))
    .route("/changes", changeRoutes(services))
    .route("/agents/agent/:code", fileRoutes<WrittenAgent>("agent"))
    .get("/flags", async (c) => success(c, await allFiles<WrittenFlag>("flag")))
    .route("/flags/flag/:code", fileRoutes<WrittenFlag>("flag"))
    .route("/goals", sectionRoutes("goals", []))
    .route("/goals/goal/:code", sectionItemRoutes("goals"))
    .route("/audiences", sectionRoutes("audiences", []))
    .route("/audiences/audience/:code", sectionItemRoutes("audiences"))
    .route("/targeting-rules", sectionRoutes("rules", []))
    .route("/visitor-features", sectionRoutes("traits", {}));
}
