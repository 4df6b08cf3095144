import { type ChildProcess, fork } from "node:child_process";
import { packagePath } from "../../base/package-root.ts";
import { Refused } from "../http/failure.ts";
import { type Order, type Outcome, toError } from "./protocol.ts";

const MAX_WAITING = 10;
/** With memory to spare, V8 would let garbage grow to several times the live heap. */
const THRIFTY = ["--max-semi-space-size=4", "--heap-growing-percent=20"];

/**
 * Runs orders one after another in a process of their own, which ends after `idleMs` without any. A thread would keep
 * its memory in the server's, and take the server with it if that ran out.
 */
export function createLane(idleMs = 0) {
  let child: ChildProcess | undefined;
  let idleTimer: NodeJS.Timeout | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  let waiting = 0;
  let isClosed = false;

  function start() {
    const started = fork(packagePath("dist/task-process.js"), {
      execArgv: idleMs ? [] : THRIFTY,
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    const forget = () => {
      if (child === started) child = undefined;
    };
    return started.on("exit", forget).on("error", forget);
  }

  function stop() {
    clearTimeout(idleTimer);
    child?.kill("SIGKILL");
    child = undefined;
  }

  const ask = (worker: ChildProcess, order: Order) =>
    new Promise<Outcome>((resolve, reject) => {
      const fail = () => reject(new Refused(503, "The work was cut short. It is safe to try again"));
      worker.on("exit", fail).on("error", fail);
      worker.once("message", (outcome: Outcome) => {
        worker.off("exit", fail).off("error", fail);
        resolve(outcome);
      });
      worker.send(order);
    });

  async function perform(order: Order) {
    if (isClosed) throw new Refused(503, "The server is stopping");
    clearTimeout(idleTimer);
    child ??= start();
    const outcome = await ask(child, order);
    idleTimer = setTimeout(stop, idleMs);
    if ("failure" in outcome) throw toError(outcome.failure);
    return outcome.result;
  }

  return {
    async run(order: Order): Promise<unknown> {
      if (waiting >= MAX_WAITING) throw new Refused(429, `${MAX_WAITING} such jobs are waiting already`);
      waiting++;
      const done = queue.then(() => perform(order)).finally(() => waiting--);
      queue = done.catch(() => {});
      return done;
    },
    close() {
      isClosed = true;
      stop();
    },
  };
}
