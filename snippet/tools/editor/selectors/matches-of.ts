/** The elements that a written selector matches now; none if it is not valid. */
export function matchesOf(selector: string): Element[] {
  try {
    let roots: ParentNode[] = [document];
    let matches: Element[] = [];
    for (const part of selector.split(">>>")) {
      matches = roots.flatMap((root) => [...root.querySelectorAll(part)]);
      roots = matches.flatMap((host) => host.shadowRoot ?? []);
    }
    return matches;
  } catch {
    return [];
  }
}
