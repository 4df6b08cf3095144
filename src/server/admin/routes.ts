import { Hono } from "hono";
import { type Env, forReaders } from "../access/authorize.ts";
import { editorRoutes } from "../editor/routes.ts";
import type { Services } from "../services.ts";
import { dataRoutes } from "./data-routes.ts";
import { definitionRoutes } from "./definition-routes.ts";
import { exclusionRoutes } from "./exclusion-routes.ts";
import { toolRoutes } from "./tool-routes.ts";
import { uploadRoutes } from "./upload-routes.ts";

/** Everything under /admin/:account. */
export const adminRoutes = (services: Services) =>
  new Hono<Env>()
    .use(forReaders(services))
    .route("/", definitionRoutes(services))
    .route("/", dataRoutes(services))
    .route("/", exclusionRoutes(services))
    .route("/editor", editorRoutes(services))
    .route("/", uploadRoutes(services))
    .route("/", toolRoutes(services));
