// Builds a release, uses it, and keeps what it wrote and answered. config.ts says how to run this.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { expect, test } from "@playwright/test";
import { startPostgres } from "../../postgres.ts";
import { writeFiles } from "../../projects.ts";
import { exportsOf, installApplication, runConsumer, typeCheck } from "../support/application.ts";
import { ask, nameOf } from "../support/conversation.ts";
import { commandLineOf } from "../support/help.ts";
import { Installation, PRIVATE_FOLDER } from "../support/installation.ts";
import { RELEASES_FOLDER, ROOT, releaseNamed } from "../support/releases.ts";
import { Shop } from "../support/shop.ts";
import { openShop, previewDraft, sendEveryoneTo, visitEverything } from "../support/visits.ts";
import { buildRelease } from "./build-release.ts";
import { RECORDED_AT, UPGRADED_AT, useFullProject, useStarterProject } from "./history.ts";
import * as questions from "./questions.ts";
import { leaveDuringPreview, leaveWithUndeliveredEvents } from "./stored-visitors.ts";

const INPUTS = join(RELEASES_FOLDER, "record/inputs");
const { RELEASE_REF, RELEASE_NAME = "" } = process.env;
const release = releaseNamed(RELEASE_NAME);

const save = (files) => writeFiles(release.path(), files);
const copy = (from, to, ...leftOut) =>
  cpSync(from, release.path(to), { recursive: true, filter: (path) => !leftOut.includes(basename(path)) });
const oneALine = (items) => `[\n${items.map((item) => JSON.stringify(item)).join(",\n")}\n]\n`;

function saveProject(name, { dir, folder }) {
  // The schemas are kept once, and a project's own .gitignore would be obeyed here.
  copy(dir, `projects/${name}`, ".waxwing", ".gitignore");
  copy(
    join(dir, ".waxwing"),
    `projects/${name}/${PRIVATE_FOLDER}`,
    "schema",
    ...(name === "full" ? [] : ["waxwing.db"]),
  );
  copy(join(folder, "script"), `scripts/${name}`, "waxwing-editor.js", "waxwing-qa.js");
}

async function savePostgresDump(installation) {
  const cluster = await startPostgres();
  try {
    const copied = await installation.waxwing(["copy", "project/.waxwing/waxwing.db", cluster.url]);
    expect(copied.code, copied.stderr).toBe(0);
    const dump = execFileSync("pg_dump", ["--no-owner", "--rows-per-insert=1000", cluster.url], {
      encoding: "utf8",
    });
    // Without psql's own commands, any client can run it.
    save({
      "postgres.sql": dump
        .replace(/^(--|\\).*\n/gm, "")
        .replace(/\n{3,}/g, "\n\n")
        .trimStart(),
    });
  } finally {
    cluster.stop();
  }
}

async function saveConversation(name, list, options) {
  const installation = await Installation.of(release, options).start();
  const answered = [];
  try {
    for (const question of list) {
      const { answer, missing = [] } = await ask(installation, question);
      expect(missing, nameOf(question)).toEqual([]);
      // A mistyped route would be recorded as "not found", and pass for ever.
      expect(answer.outcome?.status, nameOf(question)).not.toBe(404);
      answered.push({ ...question, answer });
    }
  } finally {
    await installation.stop();
  }
  save({ [`conversations/${name}.json`]: oneALine(answered) });
}

async function savePackage(root) {
  const installation = await Installation.of(release, { root, emptyDatabase: true }).start();
  const shop = await new Shop(installation.server).start();
  try {
    installApplication(installation, release.path("programs"));
    const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    const entries = Object.keys(exports)
      .filter((entry) => exports[entry].types)
      .map((entry) => `waxwing${entry.slice(1)}`);
    await installation.waxwing(["types", "project", "--out", release.path("programs/waxwing-types.ts")]);
    expect(await typeCheck(installation, ["consumer.ts", "fixture.ts"])).toMatchObject({
      code: 0,
      stdout: "",
    });
    save({
      "command-line.json": await commandLineOf(installation),
      "exports.json": await exportsOf(installation, entries),
      "consumer-saw.json": JSON.stringify(await runConsumer(installation, shop.address)),
      "sent/node-client.json": oneALine(shop.bodies),
    });
  } finally {
    await shop.stop();
    await installation.stop();
  }
}

async function inShop(browser, options, visit) {
  const installation = Installation.of(release, { ...options, emptyDatabase: true });
  // What browsers store must be older than the upgrade.
  installation.setClock(RECORDED_AT);
  const page = await browser.newPage();
  const shop = await openShop(release, installation, page);
  try {
    await visit(page, shop, installation);
  } finally {
    await page.close();
    await shop.stop();
    await installation.stop();
  }
}

async function saveVisits(browser, root) {
  await inShop(browser, { root }, async (page, shop, installation) => {
    const seen = await visitEverything(release, page, shop);
    await previewDraft(page, shop);
    const counts = { production: await installation.counts(), qa: await installation.counts("qa") };
    save({ "page-saw.json": { seen, counts }, "sent/script.json": oneALine(shop.bodies) });
  });
  for (const project of ["full", "starter"])
    await inShop(browser, { root, project }, async (page, shop, installation) => {
      await sendEveryoneTo(installation, "B");
      save({ [`visitors/${project}.json`]: await leaveWithUndeliveredEvents(page, shop, project) });
    });
  await inShop(browser, { root }, async (page, shop) =>
    save({ "visitors/qa.json": await leaveDuringPreview(page, shop) }),
  );
}

function filesWithLocalPaths() {
  const files = readdirSync(release.path(), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const isLocal = (text) => [ROOT, `${tmpdir()}/`].some((path) => text.includes(path));
  return files
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((file) => isLocal(readFileSync(file, "utf8")));
}

test("record a release", async ({ browser }) => {
  expect(RELEASE_REF, "RELEASE_REF names the release's commit").toBeTruthy();
  expect(RELEASE_NAME, "RELEASE_NAME names its folder").toMatch(/^v\d+$/);
  expect(existsSync(release.path()), "A release is recorded once").toBe(false);
  const { root, commit } = buildRelease(RELEASE_REF);
  const about =
    "Written by this commit's own code, and never edited. All visitors, counts and keys are simulated.";
  save({ "release.json": { about, commit, upgradedAt: UPGRADED_AT } });
  for (const folder of ["site", "programs"]) copy(join(INPUTS, folder), folder);
  for (const name of readdirSync(join(root, "dist/schema")))
    save({
      [`schemas/${name}`]: JSON.stringify(JSON.parse(readFileSync(join(root, "dist/schema", name), "utf8"))),
    });

  const { installation: full, cookie } = await useFullProject(root, INPUTS);
  const starter = await useStarterProject(root);
  saveProject("full", full);
  saveProject("starter", starter);
  await savePostgresDump(full);
  await savePackage(root);
  await saveVisits(browser, root);

  const known = { keys: full.keys, cookie, lazyFiles: readdirSync(join(full.dir, ".waxwing/lazy")) };
  const bodies = ["script", "node-client"].flatMap((sender) => release.json(`sent/${sender}.json`));
  await saveConversation("database", questions.aboutTheDatabase(known), { root });
  await saveConversation("files", questions.aboutTheFiles(known), { root });
  await saveConversation("routes", questions.aboutTheRoutes(known), { root });
  await saveConversation("commands", questions.aboutTheCommands(known), { root });
  await saveConversation("events", questions.aboutTheEvents(bodies), { root, emptyDatabase: true });
  await saveConversation("editing", questions.aboutEditing(starter), { root, project: "starter" });
  expect(filesWithLocalPaths()).toEqual([]);
});
