/** The first signal lets work under way finish; a second of the same kind ends the process at once. */
export function closeOnSignal(close: () => Promise<void>) {
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, close);
}
