/** Every way into the script passes through here, so that no error of ours reaches the page. */
export const attempt = <T>(task: () => T, onError?: (error: unknown) => void): T | undefined => {
  try {
    return task();
  } catch (error) {
    onError?.(error);
  }
};

/** Listens on the window in the capture phase, ahead of any handler that stops propagation. */
export const listen = (type: string, listener: (event: Event) => void) =>
  addEventListener(type, (event) => attempt(() => listener(event)), true);
