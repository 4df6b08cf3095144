const choices = (...codes) => codes.map((code) => ({ code, md: { label: code.toLowerCase() } }));

const only = (code, ...all) =>
  choices(...all).map((choice) => ({ ...choice, weight: choice.code === code ? 1 : 0 }));

export const RUNTIME_PROJECT = {
  traits: { status: ["vip", "new"] },
  rates: { CAD: 0.75 },
  goals: [
    { code: "once" },
    { code: "buy", limit: 2, agents: ["a-test", "a-b"], value: { max: 100, currency: "USD" } },
  ],
  audiences: [{ code: "staff", ids: ["7"], attribute: "employee" }],
  rules: [
    { conds: ["@total", "gt", 100], features: ["spend:high"], segment: "big" },
    { agents: ["a-b"], features: ["seen:b"] },
  ],
  flowlets: [
    { code: "checkout", commands: [{ a: "a-b" }, { g: "once", to: ["a-b"], conds: { paid: true } }] },
  ],
  agents: [
    { code: "a-test", choices: choices("A", "B") },
    {
      code: "a-b",
      choices: only("B", "A", "B", "C"),
      fixed: [{ conds: { $audience: "staff" }, choice: "C" }],
    },
    {
      code: "a-list",
      choices: choices("A", "B", "C", "D").map((choice, index) => ({ ...choice, weight: index + 1 })),
      salt: "s",
      coverage: 0.9,
    },
    { code: "a-rich", choices: only("B", "A", "B"), conds: [["v.traits", "contains", "spend:high"]] },
    { code: "a-left", choices: choices("A", "B"), namespace: ["n", 0, 0.5] },
    { code: "a-right", choices: choices("A", "B"), namespace: ["n", 0.5, 1] },
    { code: "a-company", choices: choices("A", "B", "C"), hashAttribute: "company" },
    { code: "a-paused", choices: choices("A", "B"), status: "paused", pausedAt: "B" },
    { code: "a-draft", choices: only("B", "A", "B"), tags: ["c-qa"] },
  ],
};
