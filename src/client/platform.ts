// The client also runs in browsers and workers. All that it takes from Node, where there is Node, is here.

const nodeProcess = (globalThis as { process?: Partial<NodeJS.Process> }).process;

export const environmentVariable = (name: string) => nodeProcess?.env?.[name];

export function warn(message: string) {
  if (nodeProcess?.emitWarning) nodeProcess.emitWarning(message);
  else console.warn(message);
}

export type Timer = ReturnType<typeof setTimeout>;

/** Lets Node exit while this timer is pending. Elsewhere a timer is a number, and keeps nothing alive. */
export function inBackground(timer: Timer): Timer {
  timer.unref?.();
  return timer;
}
