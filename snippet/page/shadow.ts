import { isLoading, observe } from "./observer.ts";
import { dispatch } from "./watch.ts";

/** Attaching a shadow root makes no mutation record, so we make one up for the host. */
const announce = (hosts: Element[]) =>
  dispatch(
    hosts.map((target) => ({ target, attributeName: "shadow", addedNodes: [] }) as unknown as MutationRecord),
  );

const awaited = /* @__PURE__ */ new Set<Element>();

/** The parser may yet attach a declarative root to this host, and nothing would tell us. */
const lookAgain = (host: Element): ShadowRoot[] => {
  if (isLoading() && !awaited.size) {
    requestAnimationFrame(() => {
      const hosts = [...awaited];
      awaited.clear();
      announce(hosts);
    });
  }
  if (isLoading()) awaited.add(host);
  return [];
};

export const queryThroughShadows = (hosts: string[], css: string): Element[] => {
  let roots: (Document | ShadowRoot)[] = [document];
  const find = (selector: string) => roots.flatMap((root) => [...root.querySelectorAll(selector)]);
  for (const selector of hosts) {
    roots = find(selector).flatMap((host) => host.shadowRoot ?? lookAgain(host));
    for (const root of roots) observe(root);
  }
  return find(css);
};

export const followShadowRoots = () => {
  const attachShadow = Element.prototype.attachShadow;
  Element.prototype.attachShadow = function (init) {
    queueMicrotask(() => announce([this]));
    return attachShadow.call(this, init);
  };
};
