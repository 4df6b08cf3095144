import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import {
  AngularNodeAppEngine,
  createNodeRequestHandler,
  isMainModule,
  writeResponseToNodeResponse,
} from "@angular/ssr/node";

const engine = new AngularNodeAppEngine();

/** Angular's build looks for this name. */
export const reqHandler = createNodeRequestHandler(async (request, response) => {
  const [, file, extension] = /^\/([\w-]+\.(js|css))$/.exec(request.url ?? "") ?? [];
  const asset = file && (await readFile(new URL(`../browser/${file}`, import.meta.url)).catch(() => null));
  if (asset) {
    response
      .writeHead(200, { "content-type": extension === "js" ? "text/javascript" : "text/css" })
      .end(asset);
    return;
  }
  const page = await engine.handle(request);
  await writeResponseToNodeResponse(page ?? new Response(null, { status: 404 }), response);
});

if (isMainModule(import.meta.url))
  createServer(reqHandler).listen(Number(process.env.PORT), process.env.HOST);
