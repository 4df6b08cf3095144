/** No command waits for a page to load, so that tests can look at one that is still streaming. */
export const CAPABILITIES = { pageLoadStrategy: "none", timeouts: { script: 10_000 } };

/**
 * A driver made of WebDriver commands (https://w3c.github.io/webdriver/). WebKit takes them over HTTP and
 * Firefox over Marionette, so `send` gets each command's address in both.
 */
export function webDriver(send, quit) {
  const command =
    (marionette, method, path) =>
    (parameters = {}) =>
      send({ marionette, method, path }, parameters);
  const navigate = command("Navigate", "POST", "url");
  const execute = command("ExecuteScript", "POST", "execute/sync");
  const perform = command("PerformActions", "POST", "actions");
  const newWindow = command("NewWindow", "POST", "window/new");
  const switchToWindow = command("SwitchToWindow", "POST", "window");

  return {
    navigate: (url) => navigate({ url }),
    evaluate: (expression) => execute({ script: `return ${expression}`, args: [] }),
    clickAt: (x, y) =>
      perform({
        actions: [
          {
            type: "pointer",
            id: "mouse",
            parameters: { pointerType: "mouse" },
            actions: [
              { type: "pointerMove", x, y, duration: 0 },
              { type: "pointerDown", button: 0 },
              { type: "pointerUp", button: 0 },
            ],
          },
        ],
      }),
    tabs: command("GetWindowHandles", "GET", "window/handles"),
    newTab: async () => (await newWindow({ type: "tab" })).handle,
    switchTo: (handle) => switchToWindow({ handle }),
    closeTab: command("CloseWindow", "DELETE", "window"),
    quit,
  };
}
