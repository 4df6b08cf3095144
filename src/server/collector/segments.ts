import { device } from "../../core/user-agent.ts";
import { SEGMENTS, type Segments } from "../../results/store/segments.ts";

/** Node, curl and the other HTTP clients of servers name themselves, and none of them like this. */
const BROWSER = /^(Mozilla|Opera)\//;
/** No browser's is longer, and the time to match one grows faster than its length. */
const MAX_USER_AGENT_LENGTH = 500;

function deviceOf(userAgent = ""): string | undefined {
  if (!BROWSER.test(userAgent)) return undefined;
  const name = device(userAgent.slice(0, MAX_USER_AGENT_LENGTH));
  return name === "mobile" ? "phone" : name;
}

/** A batch's automatic segments. Unknown words are dropped, or anyone could grow the aggregates by making some up. */
export function readSegments(visit: unknown, userAgent?: string): Segments {
  const [source, visitor] = typeof visit === "string" ? visit.split(" ", 2) : [];
  return {
    device: deviceOf(userAgent),
    source: SEGMENTS.source.find((known) => known === source),
    visitor: SEGMENTS.visitor.find((known) => known === visitor),
  };
}
