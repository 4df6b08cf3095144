// The program that `serve` starts for long work. It takes one order at a time, and ends when its parent does.
import { setPriority } from "node:os";
import { type Order, type Outcome, toFailure } from "./protocol.ts";

async function perform(order: Order): Promise<unknown> {
  if (order.task === "compile")
    return (await import("../../compile/compile.ts")).compile(order.project, order.options);
  const [{ TASKS }, { openStore }] = await Promise.all([
    import("./tasks.ts"),
    import("../../results/store/open.ts"),
  ]);
  const store = await openStore(order.project.dir, order.url, { create: false }).catch(({ message }) => {
    // To the caller, this is no mistake of theirs.
    throw new Error(message);
  });
  try {
    return await TASKS[order.task](order.project, store, order.input as never);
  } finally {
    await store.close();
  }
}

/** Where the two share a core, visitors come first. */
const NICENESS = 5;
try {
  setPriority(NICENESS);
} catch {
  // The server itself may already be nicer than that.
}

process.on("message", async (order: Order) => {
  const outcome: Outcome = await perform(order).then(
    (result) => ({ result }),
    (error) => ({ failure: toFailure(error) }),
  );
  process.send?.(outcome);
});
process.on("disconnect", () => process.exit());
// Ctrl-C reaches the whole group of processes, and the server decides when this one ends.
process.on("SIGINT", () => {});
