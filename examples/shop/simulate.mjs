// Made-up visitors for the tests that are marked "(simulated)", so that the dashboard has something to show.
const DAYS = 14;
const DAILY = 700;
const DAY_MS = 86_400_000;

/** The chance that a visitor adds to the bag. */
const TRUE_RATES = { "a-promise": { A: 0.1, B: 0.14, C: 0.103 }, "a-wide-button": { A: 0.11, B: 0.114 } };

let state = 2024;
function random() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}

function visit(agent, vid, ts) {
  const choices = Object.keys(TRUE_RATES[agent]);
  const choice = choices[Math.floor(random() * choices.length)];
  const isReturning = random() < 0.35;
  const adds = random() < TRUE_RATES[agent][choice] * (isReturning ? 1.3 : 0.85);
  const sels = { [agent]: choice };
  const events = [
    { a: agent, c: choice, p: "r" },
    ...(adds ? [{ g: "g-add", sels }] : []),
    ...(adds && random() < 0.5 ? [{ g: "g-buy", v: 18.5 * Math.ceil(random() * 3), sels }] : []),
  ];
  return {
    v: 1,
    vid,
    traits: [isReturning ? "customer:returning" : "customer:new"],
    events: events.map((event, index) => ({ id: `${index}`, ts: ts + index, ...event })),
  };
}

export async function simulateTraffic(url, key) {
  const { data } = await (
    await fetch(`${url}/admin/default/results`, { headers: { authorization: `Bearer ${key}` } })
  ).json();
  const batches = [];
  for (const agent of Object.keys(TRUE_RATES)) {
    // An earlier run has filled it, or someone has deleted it.
    if (!(data.agents[agent]?.choices.A?.visitors < DAILY)) continue;
    for (let day = 0; day < DAYS; day++) {
      const visitors = DAILY * (0.7 + 0.6 * random());
      for (let index = 0; index < visitors; index++)
        batches.push(visit(agent, `simulated-${agent}-${day}-${index}`, Date.now() - day * DAY_MS - 1000));
    }
  }
  while (batches.length)
    await (
      await fetch(`${url}/events`, { method: "POST", body: JSON.stringify(batches.splice(0, 500)) })
    ).text();
}
