import type { IncomingMessage } from "node:http";
import ipaddr from "ipaddr.js";

/** The header can hold any text, and an address becomes a key in memory. */
const MAX_ADDRESS_LENGTH = 64;
/** "[2001:db8::1]:443" or "192.0.2.1:443", as some proxies write. The address is in one of the two groups. */
const WITH_PORT = /^\[(.*)\].*|^([\d.]+):\d+$/;
/** One IPv6 subscriber has a whole /64, and could otherwise take a new address for each request. */
const SUBSCRIBER_PREFIX_BYTES = 8;

/** Each proxy appends the address that it saw. Those before the one that our outermost proxy added, the client wrote. */
export function forwardedAddress(header: string, proxies: number): string {
  const [address = ""] = header.split(",").slice(-proxies);
  return address.trim().slice(0, MAX_ADDRESS_LENGTH).replace(WITH_PORT, "$1$2");
}

/** Who is asking, for rate limits. It is held in memory only. */
export function clientOf(request: IncomingMessage, proxies = 0): string {
  const forwarded = proxies
    ? forwardedAddress(String(request.headers["x-forwarded-for"] ?? ""), proxies)
    : "";
  const address = forwarded || request.socket.remoteAddress || "";
  const isIpv6 = address.includes(":") && ipaddr.isValid(address);
  if (!isIpv6) return address;
  return ipaddr.process(address).toByteArray().slice(0, SUBSCRIBER_PREFIX_BYTES).join(".");
}
