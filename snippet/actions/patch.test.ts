import fc from "fast-check";
import { expect, test } from "vitest";
import { patch, repaint } from "./patch.ts";

test("the highest layer shows, and lifting all of them leaves the page's last value", () => {
  const step = fc.tuple(fc.constantFrom("set", "lift", "page"), fc.nat(2));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30 }), (steps) => {
      const node = document.createTextNode("page");
      const read = () => node.data;
      const write = (value) => {
        node.data = value;
      };
      const layers = [1, 2, 3].map((rank) => ({ _rank: rank, _slots: new Set() }));
      const active = new Set();
      const render = (index) =>
        repaint(layers[index], () => patch(layers[index], node, "", `layer ${index}`, read, write));
      let own = "page";
      steps.forEach(([action, index], time) => {
        if (action === "page") {
          own = `page ${time}`;
          node.data = own;
        }
        if (action === "set") active.add(index);
        if (action === "lift" && active.delete(index)) repaint(layers[index]);
        active.forEach(render);
        expect(node.data).toBe(active.size ? `layer ${Math.max(...active)}` : own);
      });
    }),
    { seed: 1, numRuns: 500 },
  );
});
