import { setTimeout as sleep } from "node:timers/promises";
import { Suspense } from "react";
import { Reviews } from "./reviews.jsx";

// A page that is rendered at build time does not stream.
export const dynamic = "force-dynamic";

/** Later than a bundle that is 600 ms late, and earlier than one that is 3,000 ms late. */
const QUERY_MS = 1800;

async function SlowReviews() {
  await sleep(QUERY_MS);
  return <Reviews />;
}

export default function Late() {
  return (
    <main id="late">
      <h1 id="headline">Original headline</h1>
      <Suspense fallback={<p>Loading</p>}>
        <SlowReviews />
      </Suspense>
    </main>
  );
}
