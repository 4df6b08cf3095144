import { expect, test } from "vitest";
import { isBot } from "./bots.ts";

const android = (model) =>
  `Mozilla/5.0 (Linux; Android 11; ${model}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Mobile Safari/537.36`;

test.each([
  "Mozilla/5.0 (compatible; bingbot/2.0; +http://www.bing.com/bingbot.htm)",
  `${android("Nexus 5X Build/MMB29P")} (compatible; Googlebot/2.1; +http://www.google.com/bot.html)`,
  `${android("moto g power")} Chrome-Lighthouse`,
  "Twitterbot/1.0",
  "Mediapartners-Google",
  "facebookexternalhit/1.1",
])("%s is a crawler", (agent) => expect(isBot(agent)).toBe(true));

test.each([
  android("CUBOT X30"),
  android("Cubot"),
  `${android("KingKong")} Instagram 300.0 Android (30/11; 320dpi; CUBOT/cubot; KingKong)`,
  "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) GSA/340.0 Mobile/15E148 Safari/604.1",
  "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) HeadlessChrome/140.0.0.0 Safari/537.36",
])("%s is not", (agent) => expect(isBot(agent)).toBe(false));
