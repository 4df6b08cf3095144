// A hydrator that belongs to no framework. It compares each node with the server's HTML, and reaches
// them in the way that `window.traversal` names.

const HTML = `<main><h1>Headline</h1><p id="count">Count 0</p><p id="plain">Plain</p><p id="twice">Twice 0</p><h2><b>Big</b> <span>sale</span></h2><button>Add</button><input><aside></aside></main>`;

const TRAVERSALS = {
  *siblings(parent) {
    for (let node = parent.firstChild; node; node = node.nextSibling) yield* [node, ...this.siblings(node)];
  },
  *childNodes({ childNodes }) {
    for (let index = 0; index < childNodes.length; index++)
      yield* [childNodes.item(index), ...this.childNodes(childNodes[index])];
  },
  *TreeWalker(root) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) yield walker.currentNode;
  },
};

function hydrate() {
  const nodesOf = (root) => [...TRAVERSALS[window.traversal](root)];
  const describe = (nodes) => nodes.map((node) => `${node.nodeName} ${node.textContent}`).join();
  const nodes = nodesOf(document.getElementById("root"));
  const wanted = nodesOf(Object.assign(document.createElement("div"), { innerHTML: HTML }));
  if (describe(nodes) !== describe(wanted)) throw new Error(`Hydration failed: ${describe(nodes)}`);
  const at = (text) => nodes[wanted.findIndex((node) => node.data === text)];
  at("Add").parentElement.onclick = () => {
    at("Count 0").data = "Count 1";
    at("Twice 0").data = "Twice 2";
  };
  window.hydrated = true;
}

if (ON_SERVER) console.log(HTML);
else hydrate();
