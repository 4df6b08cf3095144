// uPlot hands `navigator.language` to Intl as it loads, and Intl throws on anything but a BCP 47 tag. Browsers
// take the value from the system, which on Linux can be "en-US@posix" or "C". Import this before uPlot.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, "language", { value: new Intl.NumberFormat().resolvedOptions().locale });
}
