import { expect, test } from "vitest";
import { RASTERS, svg } from "../../../test/images.ts";
import { agent, setText, writeProject } from "../../../test/projects.ts";
import { loadProject } from "../load.ts";
import { checkUploadsFolder } from "./uploads.ts";

const files = {
  "uploads/hero.png": RASTERS.png,
  "uploads/team-0123456789abcdef.png": RASTERS.png,
  "uploads/bad.svg": svg("<script>go()</script>"),
};
const load = (actions) => loadProject(writeProject({ agents: [agent(actions)], files }));
const on = (module, fields) => ({ module, selector: "p", ...fields });

test.each([
  [on("wa-set-image", { src: "upload:Hero.png" }), /000.json:\d+:\d+: .*Letter case.*"upload:hero.png"/],
  [on("wa-set-attr", { name: "src", value: "upload:herro.png" }), /Did you mean "upload:hero.png"/],
  [
    on("wa-insert", { html: '<p><img srcset="upload:hero.png 1x, upload:team.png 2x">' }),
    /mean "upload:team-01/,
  ],
  [on("wa-set-html", { html: "<style>p{background:url(upload:gone.gif)}</style>" }), /no file uploads\/gone/],
  [on("wa-edit-text", { edits: [{ at: "end", html: '<img src="upload:gone.gif">' }] }), /no file/],
  [on("wa-set-style", { style: { background: "url(upload:bad.svg)" } }), /bad.svg cannot be used.*<script>/],
  [{ module: "wa-css", css: "p{background:url('upload:../hero.png')}" }, /names no upload/],
  [on("wa-set-image", { src: "upload:my photo.png" }), /"upload:my photo.png" names no upload/],
])("%j is a mistake", async (action, cause) => {
  await expect(load(action)).rejects.toThrow(cause);
});

test("text is no reference, and an unfit file that nothing uses does not keep a project from loading", async () => {
  const { warnings } = await load([
    setText("p", "upload:gone.png"),
    on("wa-set-attr", { name: "alt", value: "upload:gone.png" }),
    on("wa-insert", { html: '<img src="upload:hero.png" title="upload:gone.png">upload:gone.png' }),
  ]);
  expect(warnings).toEqual([]);
});

test("the folder's unfit images are mistakes, and its other files are warned of", async () => {
  const more = {
    "uploads/photo.png": RASTERS.jpg,
    "uploads/page.html": RASTERS.gif,
    "uploads/.DS_Store": "x",
  };
  expect(await checkUploadsFolder(writeProject({ files: { ...files, ...more } }))).toMatchObject([
    { file: "uploads/bad.svg", warning: false },
    { file: "uploads/page.html", warning: true },
    { file: "uploads/photo.png", warning: false, message: expect.stringContaining('End its name in ".jpg"') },
  ]);
});
