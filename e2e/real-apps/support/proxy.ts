import { once } from "node:events";
import { request as send } from "node:http";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { Site } from "../../support/site.ts";

/** Stands in front of an app. It serves the script and the endpoint itself, and streams the rest from the app. */
export class AppProxy extends Site {
  /** The app's bundles wait for this promise. */
  bundlesReady = undefined;
  /** Replaces the `src` of the app's tag, with an address that was not known when the app was built. */
  tagSrc = undefined;

  constructor(appUrl) {
    super();
    this.appUrl = appUrl;
    // The browser may ask for this while an app renders its <head> anew.
    this.routes["/favicon.ico"] = "";
    this.routes["*"] = (response, request) => this.forward(response, request);
  }

  async forward(response, request) {
    if (new URL(request.url, this.url).pathname.endsWith(".js")) await this.bundlesReady;
    const headers = { ...request.headers, "accept-encoding": "identity" };
    const [answer] = await once(
      request.pipe(send(this.appUrl + request.url, { method: request.method, headers })),
      "response",
    );
    // SvelteKit preloads its bundles by this header. Held back, they would take all six connections that a
    // browser opens to an HTTP/1.1 host, and the tag and the style sheet would be as late as they are.
    if (this.bundlesReady) delete answer.headers.link;
    if (!this.tagSrc) return pipeline(answer, response.writeHead(answer.statusCode, answer.headers));

    // Bundles and route data describe <head> too, and must agree with the HTML.
    const body = (await text(answer)).replaceAll("/waxwing.js", this.tagSrc);
    delete answer.headers["content-length"];
    response.writeHead(answer.statusCode, answer.headers).end(body);
  }
}
