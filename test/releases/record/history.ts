// Uses a release as a team would, so that it writes every kind of thing that it stores. All visitors are simulated.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ask } from "../support/conversation.ts";
import { Installation } from "../support/installation.ts";

/** Further back than the project's `retentionDays`, so that these visitors remain only as aggregates. */
const LONG_AGO = "2026-01-10T11:00:00Z";
export const RECORDED_AT = "2026-03-03T11:00:00Z";
export const UPGRADED_AT = "2026-03-03T12:00:00Z";

const DAY_MS = 86_400_000;

const batch = (vid, ts, sent, events, fields = {}) => ({
  v: 1,
  vid,
  sent,
  ...fields,
  events: events.map((event, index) => ({ id: `e${index}`, ts: ts + index, ...event })),
});

const selection = (a, c, p = "r") => ({ a, c, p });

/** Enough visitors for a verdict, and for the adaptive agent to learn. */
const crowd = (now) =>
  Array.from({ length: 240 }, (_, index) => {
    const choice = index % 2 ? "B" : "A";
    const goals =
      index % (choice === "B" ? 3 : 8) ? [] : [{ g: "g-click" }, { g: "g-buy", v: 10 + (index % 7) }];
    const events = [selection("a-headline", choice), selection("a-learn", choice), ...goals];
    return batch(`sim-crowd-${index}`, now, now, events);
  });

/** One visitor for each way of being counted. */
export function regulars(now = Date.parse(RECORDED_AT)) {
  const visitor = (name, daysAgo, events, fields) =>
    batch(`sim-${name}`, now - daysAgo * DAY_MS - 60_000, now, events, fields);
  const buy = (v, choice) => ({ g: "g-buy", v, sels: { "a-headline": choice } });
  return [
    visitor("undecided", 2, [selection("a-headline", "B")], { traits: ["status:vip"] }),
    visitor("at-limit", 2, [selection("a-headline", "A"), buy(12.25, "A"), buy(30, "A")], {
      traits: ["status:new"],
    }),
    visitor("once", 1, [selection("a-headline", "B"), buy(99.5, "B")], { traits: ["status:vip"] }),
    visitor("mixed", 1, [selection("a-headline", "A"), selection("a-headline", "B")]),
    visitor("unlucky", 1, [
      selection("a-headline", "B"),
      { a: "a-headline", c: "B", err: "TypeError: simulé ✓" },
    ]),
    visitor("goal-first", 0, [buy(5, "A")]),
    visitor("learned", 0, [selection("a-learn", "B", "a")]),
    visitor("fixed", 0, [selection("a-price", "C", "f")]),
    visitor("tester", 0, [selection("a-headline", "B"), buy(1, "B")], { qa: true }),
  ];
}

async function succeed(installation, question) {
  const { answer, text } = await ask(installation, question);
  expect(answer.outcome.status ?? answer.outcome.code, text).toBe(question.request ? 200 : 0);
  expect(answer.body?.rejected ?? []).toEqual([]);
}

async function editDefinitions(installation) {
  const { admin, dir } = installation;
  const actions = readFileSync(join(dir, "agents/a-actions.json"), "utf8");
  // Leaves a lazy file that only an earlier build names.
  await admin(
    "PUT",
    "/agents/agent/a-actions?comment=Reword",
    actions.replace("From a lazy", "From an earlier"),
  );
  await admin("POST", "/agents/agent/a-actions/revisions/1/restore");
  const commented =
    '{\n  // Waits for the spring sale.\n  "code": "a-notes",\n  "status": "stopped",\n  "choices": [{ "code": "A" },],\n}\n';
  await admin("PUT", "/agents/agent/a-notes?comment=Caf%C3%A9", commented);
  await admin("PUT", "/agents/agent/a-deleted", { code: "a-deleted", choices: [{ code: "A" }] });
  await admin("DELETE", "/agents/agent/a-deleted?comment=Not+needed");
  await admin("PATCH", "/flags/flag/dark-mode", { description: "Dark colours" });
  await admin("PATCH", "/goals/goal/g-buy", { name: "Purchase" });
  await admin("PATCH", "/audiences/audience/beta", { name: "Beta testers" });
  await admin("PUT", "/visitor-features", { status: ["vip", "new", "lapsed"] });
  const rules = await admin("GET", "/targeting-rules");
  await admin("PUT", "/targeting-rules", [{ ...rules[0], name: "Large baskets" }]);
}

/** The project that uses every key, with its database. Returns it with a dashboard session's cookie. */
export async function useFullProject(root, inputs) {
  const installation = new Installation({ root, time: LONG_AGO });
  cpSync(join(inputs, "project"), installation.dir, { recursive: true });
  await installation.start();
  await succeed(installation, { request: "POST /events", body: crowd(Date.parse(LONG_AGO)) });
  await installation.stop();

  installation.setClock(RECORDED_AT);
  const { server, keys, admin } = await installation.start();
  await expect.poll(() => server.output).toContain("Deleted");
  await succeed(installation, { request: "POST /events", body: regulars() });
  // The visitor of a REST call is given a choice that they would not draw, so that forgetting it shows.
  await succeed(installation, {
    request: `POST /shop/v3/agent-api?session=sim-rest&apikey=${keys.WAXWING_API_KEY}`,
    body: {
      commands: [
        { a: "a-price", c: ["C"] },
        { g: "g-buy", v: 7 },
      ],
      inputs: { total: 150 },
    },
  });
  await editDefinitions(installation);
  await admin("POST", "/sources/crm/fetch");
  await expect(admin("POST", "/sources/first-party/import", "not,counts\n1,2\n")).rejects.toThrow();
  await admin("POST", "/learn");
  const signedIn = await fetch(`${server.url}/session`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ key: keys.WAXWING_READ_KEY }),
  });
  await installation.stop();
  await succeed(installation, { command: ["build", "project", "--out", "script"] });
  return { installation, cookie: signedIn.headers.get("set-cookie").split(";")[0] };
}

/** The project that `init` and `new` write. It has the default names, and the script with the least code. */
export async function useStarterProject(root) {
  const installation = new Installation({ root, time: RECORDED_AT });
  await succeed(installation, { command: ["init", "project", "--endpoint", "/events"] });
  await succeed(installation, { command: ["new", "a-second", "project"] });
  await installation.start();
  await installation.admin("PUT", "/goals/goal/g-buy", { code: "g-buy", value: {} });
  await installation.stop();
  await succeed(installation, { command: ["build", "project", "--out", "script"] });
  return installation;
}
