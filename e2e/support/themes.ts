import { readdirSync, readFileSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

// Two sites that we did not write: Start Bootstrap's Agency and Shop Homepage, from npm.

const MODULES = resolve(fileURLToPath(import.meta.url), "../../../node_modules");
const FOLDERS = { agency: "startbootstrap-agency/dist", shop: "startbootstrap-shop-homepage/dist" };
const TYPES = { ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".jpg": "image/jpeg" };

const PLACEHOLDER =
  '<svg xmlns="http://www.w3.org/2000/svg" width="450" height="300"><rect width="450" height="300" fill="#dee2e6"/></svg>';

export const themeFile = (theme, path) => join(MODULES, FOLDERS[theme], path);

/** The theme's page, with `tag` first in its head, and nothing from another host. */
export const themePage = (theme, tag = "") =>
  readFileSync(themeFile(theme, "index.html"), "utf8")
    .replace(/https:[^"]*(\/bootstrap\.bundle\.min\.js)/, "$1")
    .replaceAll(/https:\/\/dummyimage\.com[^"]*/g, "/product.svg")
    .replaceAll(/<script src="https:[^>]*><\/script>|<link href="https:[^>]*>/g, "")
    .replace("<head>", `<head>${tag}`);

/** Has a `Site` serve the theme at "/". */
export function serveTheme(site, theme, tag) {
  const serve = (path, read) => {
    site.routes[path] = (response) =>
      response.setHeader("content-type", TYPES[extname(path)] ?? "image/png").end(read());
  };
  for (const path of readdirSync(themeFile(theme, ""), { recursive: true }))
    if (extname(path)) serve(`/${path}`, () => readFileSync(themeFile(theme, path)));
  serve("/bootstrap.bundle.min.js", () =>
    readFileSync(join(MODULES, "bootstrap/dist/js/bootstrap.bundle.min.js")),
  );
  serve("/product.svg", () => PLACEHOLDER);
  site.routes["/"] = themePage(theme, tag);
}
