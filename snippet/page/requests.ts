/**
 * Calls back for each request of the page's scripts that succeeds. Resource timing misses a `fetch` whose answer is
 * never read, so that is also watched by itself. Returns a function that takes in what is pending, and one that ends it.
 */
export const watchRequests = (onRequest: (url: string, startedAt: number, isScript?: boolean) => void) => {
  const note = (entries: PerformanceEntryList) => {
    for (const { initiatorType, name, startTime, responseStatus } of entries as PerformanceResourceTiming[]) {
      const hasFailed = responseStatus >= 400;
      if (/fetch|xml|script/.test(initiatorType) && !hasFailed)
        onRequest(name, startTime, initiatorType === "script");
    }
  };
  const observer = new PerformanceObserver((list) => note(list.getEntries()));
  observer.observe({ type: "resource" });
  const pagesFetch = window.fetch;
  const watchedFetch: typeof pagesFetch = async (...args) => {
    const startedAt = performance.now();
    const response = await pagesFetch(...args);
    if (response?.ok) onRequest(response.url, startedAt);
    return response;
  };
  window.fetch = watchedFetch;
  const end = () => {
    observer.disconnect();
    if (window.fetch === watchedFetch) window.fetch = pagesFetch;
  };
  return [() => note(observer.takeRecords()), end] as const;
};
