import { expect, test } from "vitest";
import { normal, seeded } from "../../../../test/random.ts";
import { type Boundary, nextBoundary } from "./boundary.ts";

function widthsAt(shares, alpha) {
  let boundary: Boundary | undefined;
  return shares.map((share, index) => {
    boundary = nextBoundary(boundary, (shares[index - 1] ?? 0) / share, alpha * share ** 2);
    return boundary.width;
  });
}

test("a single look has the usual boundary", () => {
  expect(widthsAt([1], 0.025)).toEqual([expect.closeTo(1.96, 3)]);
});

test.each([[[0.2, 0.4, 0.6, 0.8, 1]], [[0.01, 0.3, 0.31, 0.33, 0.9, 1]]])(
  "random walks cross the boundaries at %j as often as was spent by each",
  (shares) => {
    const widths = widthsAt(shares, 0.2);
    const random = seeded(3);
    const walks = 100_000;
    const crossed = shares.map(() => 0);
    for (let walk = 0; walk < walks; walk++) {
      let [sum, hasCrossed] = [0, false];
      for (const [index, share] of shares.entries()) {
        sum += normal(random) * Math.sqrt(share - (shares[index - 1] ?? 0));
        hasCrossed ||= sum / Math.sqrt(share) > widths[index];
        crossed[index] += hasCrossed / walks;
      }
    }
    expect(crossed).toEqual(shares.map((share) => expect.closeTo(0.2 * share ** 2, 2)));
  },
);
