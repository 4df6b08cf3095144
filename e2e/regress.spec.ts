import { readFileSync } from "node:fs";
import { join } from "node:path";
import { agent, EVEN, script, setText, writeProject } from "../test/projects.ts";
import { waxwing } from "./support/cli.ts";
import { expect, test } from "./support/fixtures.ts";
import { page as html } from "./support/site.ts";

test.setTimeout(180_000);
// Each run opens browsers in workers of its own, so two at once starve each other.
test.describe.configure({ mode: "default" });

const ONE_VIEWPORT = { viewports: { small: { width: 400, height: 300 } }, timeoutMs: 1000 };

test("an unchanged site passes, is never counted, and fails once it looks different", async ({ site }) => {
  const live = "https://shop.example/account";
  await site.publish({
    endpoint: `${site.url}/events`,
    goals: [{ code: "g", on: { click: "#buy" } }],
    viewStates: [{ code: "cart", on: { visible: ".cart" } }],
    regress: { masks: ["#clock"], storageState: "signed-in.json", steps: { cart: [{ click: "#buy" }] } },
    files: {
      "signed-in.json": {
        cookies: [{ name: "user", value: "1", domain: "127.0.0.1", path: "/", expires: -1 }],
        origins: [],
      },
    },
    agents: [
      agent(
        setText(".cart", "Variation"),
        { conds: [["${v.loc.qx}", "is", live]], vstates: ["cart"], _ipe_url: live },
        { choices: EVEN, tags: ["c-wa", "c-qa"], conds: [["${v.inputs.plan}", "is", "pro"]] },
      ),
    ],
  });
  const account =
    (title) =>
    (response, { headers }) =>
      headers.cookie?.includes("user=1")
        ? response.end(
            html(
              `<h1>${title}</h1><p id="clock">${Math.random()}</p><button id="buy" onclick="this.nextSibling.hidden = false">Buy</button><p class="cart" hidden>Cart</p><script>throw Error("Old " + Date.now())</script>`,
            ),
          )
        : response.writeHead(401).end();
  const regress = (...args) => waxwing("regress", site.dir, "--base-url", site.url, ...args);

  site.routes["/account"] = account("Account");
  expect(await regress("--update")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("5 passed, 0 failed"),
  });
  expect(await regress()).toMatchObject({ code: 0, stdout: expect.stringMatching(/\[5\/5\] ok/) });
  site.routes["/account"] = account("Accounts");
  const { code, stdout } = await regress();
  expect(code).toBe(1);
  expect(stdout).toMatch(/FAIL a-test:B, change set 1, phone\n +The screenshot differs from its baseline/);
  expect(readFileSync(join(site.dir, "regress-report/junit.xml"), "utf8")).toMatch(/tests="5" failures="4"/);
  expect(readFileSync(join(site.dir, "regress-report/index.html"), "utf8")).toMatch(
    /Control \(A\).*Variation \(B\).*Difference[\s\S]*Difference from the baseline/,
  );
  expect(site.attempts).toEqual([]);
});

test("each kind of rot is caught and named", async ({ site }) => {
  const vary = "element.textContent = 'Variation'";
  const cases = {
    selector: [setText(".renamed", "x"), "wa-set-text: The selector .renamed matches nothing"],
    throws: [script("throw Error('<b>boom')", { selector: "h1" }), "(h1) fails: Error: <b>boom"],
    "page-error": [script(`${vary}; setTimeout(() => null.x)`, { selector: "h1" }), "(h1) adds a page error"],
    same: [setText("h1", "Original"), "(h1) changes nothing"],
    "slow-file": [
      script(vary, { selector: "h1", ext: true }),
      "The original of h1 shows before the variation",
    ],
    timer: [
      script(`setTimeout(() => { ${vary} }, 150)`, { selector: "h1" }),
      "The original of h1 shows before the variation",
    ],
    "hides-goal": [
      { module: "wa-hide", selector: "#buy" },
      "removes or hides #buy, the element of the goal g-buy",
    ],
    redirect: [{ module: "wa-redirect", url: "/gone" }, "answers with status 404"],
    fine: [script(vary, { selector: "h1", ext: true, prehide: true })],
    invisible: [{ module: "wa-set-attr", selector: "h1", name: "title", value: "x" }],
  };
  const agents = Object.entries(cases).map(([code, [action]]) =>
    agent(action, { _ipe_url: site.url }, { code }),
  );
  const goals = [
    { code: "g-buy", on: { click: "#buy" } },
    { code: "g-gone", on: { click: "#gone" }, agents: ["fine"] },
  ];
  await site.publish(
    { regress: ONE_VIEWPORT, goals, agents },
    '<h1>Original</h1><button id="buy">Buy</button>',
  );
  site.routes["/gone"] = (response) => response.writeHead(404).end("Not found");

  const { code, stdout } = await waxwing("regress", site.dir);
  const after = (title) => stdout.split(`FAIL ${title}`)[1]?.split("\n")[1];
  expect(code).toBe(1);
  for (const [name, [, message]] of Object.entries(cases))
    expect(after(`${name}:B`), stdout).toEqual(message && expect.stringContaining(message));
  expect(after("Goal g-gone")).toContain("The selector #gone of the goal g-gone matches nothing");
  expect(stdout).toContain("13 passed, 9 failed");
  expect(readFileSync(join(site.dir, "regress-report/index.html"), "utf8")).toContain("&lt;b&gt;boom");
});

test("an async tag flickers, a missing tag is added, and a missing page is named", async ({ site }) => {
  site.routes["/async"] = html("<h1>Original</h1>", '<script async src="/waxwing.js"></script>');
  site.routes["/untagged"] = html("<h1>Original</h1>", "");
  const agents = ["async", "untagged", "nowhere"].map((code) =>
    agent(
      setText("h1", "Variation"),
      { _ipe_url: code === "nowhere" ? "" : `${site.url}/${code}` },
      { code },
    ),
  );
  const { stdout } = await waxwing("regress", writeProject({ regress: ONE_VIEWPORT, agents }));
  expect(stdout).toMatch(/FAIL async:B.*\n.*flicker/);
  expect(stdout).toMatch(/ok +untagged:B[\s\S]*no Waxwing tag/);
  expect(stdout).toMatch(/FAIL nowhere:B.*\n.*_ipe_url/);
});

test("selectors that go by text or order are checked as the script matches them", async ({ site }) => {
  const second = 'p:has-text("Old"):nth-match(2)';
  await site.publish(
    {
      goals: [
        { code: "g-there", on: { click: second } },
        { code: "g-gone", on: { click: 'p:has-text("New")' } },
      ],
      regress: ONE_VIEWPORT,
      agents: [agent(setText(second, "New"), { _ipe_url: site.url }, { choices: EVEN })],
    },
    "<p>Old</p><p>Old</p>",
  );
  const { stdout } = await waxwing("regress", site.dir, "--update");
  expect(stdout).toContain("3 passed, 1 failed");
  expect(stdout).toContain("of the goal g-gone matches nothing");
});
