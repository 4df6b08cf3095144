import type { IncomingMessage } from "node:http";
import ipaddr from "ipaddr.js";

/** Who is asking, for rate limits. It is held in memory only. */
export function clientOf({ headers, socket }: IncomingMessage, proxies = 0): string {
  // Each proxy appends the address that it saw. Whatever stands before ours, the client wrote.
  const forwarded = proxies
    ? String(headers["x-forwarded-for"] ?? "")
        .split(",")
        .slice(-proxies)[0]
        ?.trim()
    : "";
  const address =
    forwarded?.slice(0, 64).replace(/^\[(.*)\].*|^([\d.]+):\d+$/, "$1$2") || socket.remoteAddress || "";
  if (!address.includes(":") || !ipaddr.isValid(address)) return address;
  // One subscriber has a whole /64.
  return ipaddr.process(address).toByteArray().slice(0, 8).join(".");
}
