/**
 * Gives `site` an endpoint that a request reaches only if it outlives its page. On loopback every request is
 * out before the page is gone, so this one is held until `release`, and then redirected to the real endpoint.
 */
export function distantEndpoint(site) {
  let release: () => void;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  site.routes["/distant"] = async (response) => {
    await released;
    response.writeHead(307, { location: "/events" }).end();
  };
  return { endpoint: "/distant", release };
}

/**
 * Runs in a page that has a probe. A redirect from the head stops the parser before there is anything to
 * show, so this adds the tag once the original is on screen. It reports how many of the next frames show it.
 */
async function addTagLate() {
  const frames = async (left) => {
    while (left--) await new Promise(requestAnimationFrame);
  };
  while (!window.probe.original) await frames(1);
  const tag = Object.assign(document.createElement("script"), { textContent: window.lateScript });
  document.head.append(tag);
  const before = window.probe.original;
  await frames(5);
  navigator.sendBeacon(`/watched?original=${window.probe.original - before}`);
}

/**
 * Serves "/old", made by `html`, and a "/new" that answers only after the old page has drawn some frames
 * with the script running. Resolves to the number of those frames that showed the original.
 */
export function watchSlowRedirect(site, html) {
  const script = JSON.stringify(site.build.script).replaceAll("<", "\\u003c");
  site.routes["/old"] = html(
    "<h1>Original</h1>",
    `<script>lateScript = ${script}; (${addTagLate})()</script>`,
  );
  const watched = new Promise((resolve) => {
    site.routes["/watched"] = (response, request) => {
      resolve(Number(new URL(request.url, site.url).searchParams.get("original")));
      response.end();
    };
  });
  site.routes["/new"] = (response) => watched.then(() => response.end(html("<h1>New</h1>")));
  return watched;
}
