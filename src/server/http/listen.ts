import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { UserError } from "../../base/user-error.ts";

/** How long requests under way may take once the server is closing. */
const DRAIN_MS = 10_000;
const IDLE_CHECK_MS = 50;

export interface Listening {
  url: string;
  /** Finishes the requests under way, then stops. */
  close(): Promise<void>;
}

export async function listen(server: Server, port: number, host: string): Promise<Listening> {
  await new Promise<void>((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) => {
      const cause = error.code === "EADDRINUSE" ? "it is in use. Choose another with --port" : error.message;
      reject(new UserError(`Cannot listen on ${host}:${port}: ${cause}.`));
    });
    server.listen(port, host, resolve);
  });
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      // A busy client would otherwise go on using its connection until the deadline.
      server.prependListener("request", (_, response) => response.setHeader("Connection", "close"));
      // A connection that is busy now stays open after its answer, and would hold up `close` until the deadline.
      const sweep = setInterval(() => server.closeIdleConnections(), IDLE_CHECK_MS);
      const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
