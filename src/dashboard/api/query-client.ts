import { notifyManager, QueryClient } from "@tanstack/preact-query";

// The default is a timer. A page that is opened right after a reload of the project would render before
// the new project has reached it, and say for a moment that its test does not exist.
notifyManager.setScheduler(queueMicrotask);

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // A page always starts from what the server has now, since a save is based on the ETag that it read.
      gcTime: 0,
      refetchOnWindowFocus: false,
      // A failure is shown at once, with a button to try again.
      retry: false,
      // By default nothing is sent while the browser thinks that it is offline, yet localhost still answers.
      networkMode: "always",
    },
    mutations: { networkMode: "always", gcTime: 0 },
  },
});
