// A site's own code, which uses all of the page API and returns what it saw.
window.usePageApi = async () => {
  const { ab } = window;
  const $ = (selector) => document.querySelector(selector);
  const style = (selector) => getComputedStyle($(selector));
  const until = async (holds) => {
    const deadline = performance.now() + 10_000;
    while (!holds()) {
      if (performance.now() > deadline) throw new Error(`This never held: ${holds}`);
      await new Promise(requestAnimationFrame);
    }
  };

  await until(() => window.started && $("h1").textContent === "A new headline");
  const beforeConsent = { heard: window.heard.length, hasState: document.cookie.includes("waxwing_state") };
  ab.push({ consent: true }, { inputs: { plan: "pro" } }, { segment: "big" });
  await until(() => $("#text").textContent === "Changed" && $("#lazy").textContent !== "Original");
  await until(() => $("#target #move") && $("#insert i") && $("#html b"));
  const actions = {
    html: $("#html").textContent,
    attr: $("#attr").title,
    class: $("#class").className,
    style: [style("#style").fontSize, style("#style").color],
    show: style("#show").display,
    hide: style("#hide").display,
    insert: $("#insert").textContent,
    css: style("#css").color,
    lazy: $("#lazy").textContent,
  };

  ab.push({ view: "cart" });
  await until(() => $("#cart").textContent === "From md");
  ab.push({ view: null });
  await until(() => $("#cart").textContent === "Cleaned up");

  const calledBack = [];
  const exec = ab.exec([{ a: "a-price" }, { a: "a-paused" }], (error, { sels }) =>
    calledBack.push({ error, sels }),
  );
  const other = new ab.ClientApi({ vid: "sim-other", inputs: { paid: true } }).exec([{ t: "checkout" }]);

  const experiments = [];
  ab.setTrackingCallback(({ key }, { value }) => experiments.push(["tracked", key, value]));
  const unsubscribe = ab.subscribe(({ key }, { value }) => experiments.push(["subscribed", key, value]));
  const inline = { key: "inline", variations: ["x", "y"], condition: { plan: "pro" } };
  const flags = {
    on: ab.isOn("dark-mode"),
    off: ab.isOff("dark-mode"),
    value: ab.getFeatureValue("page-size", 1),
    result: ab.evalFeature("page-size", { inputs: { screen: "wide" } }),
    serverOnly: ab.getFeatureValue("limits", "unknown here"),
    drawn: ab.run(inline),
  };
  unsubscribe();
  ab.setForcedVariations({ inline: 1 - flags.drawn.variationId });
  flags.forced = ab.run(inline);

  ab.push({ g: "g-buy", v: 19.5 }, { g: "g-buy", v: 8, vc: "CAD", to: ["a-price"] });
  $("button").click();
  $("form").addEventListener("submit", (event) => event.preventDefault());
  $("form").requestSubmit();
  window.dataLayer.push({ event: "purchase", ecommerce: { value: 42 } });
  $("#receipt").hidden = false;

  const heard = [...window.heard].sort((a, b) => a.agent.localeCompare(b.agent));
  const dataLayer = window.dataLayer.find((item) => item.waxwing?.agent === "a-headline");
  return { beforeConsent, actions, exec, calledBack, other, flags, experiments, heard, dataLayer };
};
