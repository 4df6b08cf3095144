// Events expire and reports count back from today, so every program runs on the day of the recording.

/** Moves the date and lets it run on. It is sent to other processes and to pages as text, so it needs nothing else. */
export function shiftClock(offsetMs) {
  const RealDate = Date;
  const now = () => RealDate.now() + offsetMs;
  globalThis.Date = new Proxy(RealDate, {
    construct: (target, args, kind) => Reflect.construct(target, args.length ? args : [now()], kind),
    get: (target, key) => (key === "now" ? now : target[key]),
  });
}

export const offsetTo = (time) => Date.parse(time) - Date.now();

export const nodeOptionsFor = (offsetMs) =>
  `--import=data:text/javascript,${encodeURIComponent(`(${shiftClock})(${offsetMs})`)}`;
