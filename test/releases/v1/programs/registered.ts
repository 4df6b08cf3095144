// With the file that `waxwing types` wrote, the project's codes pass the type checker and others do not.
import type { Client } from "waxwing";
import "./waxwing-types.ts";

export function decide(client: Client): number {
  client.exec([{ a: "a-price", c: ["B"] }, { g: "g-buy" }], { vid: "sim", traits: ["status:vip"] });
  // @ts-expect-error: there is no such agent
  client.exec([{ a: "a-unknown" }], { vid: "sim" });
  return client.getFeatureValue("page-size", 12);
}
