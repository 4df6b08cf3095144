import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import { isIP, isIPv6 } from "node:net";
import { resolve } from "node:path";
import { type CityResponse, Reader } from "mmdb-lib";
import { UserError } from "../../base/user-error.ts";
import { decode } from "../../core/decode.ts";
import type { Project } from "../../project/project.ts";
import { forwardedAddress } from "../http/client-address.ts";

type Location = Partial<Record<"ip" | "country" | "region" | "city" | "dma", string>>;

type Header = (name: string) => string | undefined;

/** The header in which each proxy gives each part of a location. */
const PROXIES: Record<string, Location> = {
  cloudflare: {
    ip: "cf-connecting-ip",
    country: "cf-ipcountry",
    region: "cf-region-code",
    city: "cf-ipcity",
    dma: "cf-metro-code",
  },
  cloudfront: {
    ip: "x-forwarded-for",
    country: "cloudfront-viewer-country",
    region: "cloudfront-viewer-country-region",
    city: "cloudfront-viewer-city",
    dma: "cloudfront-viewer-metro-code",
  },
  vercel: {
    ip: "x-real-ip",
    country: "x-vercel-ip-country",
    region: "x-vercel-ip-country-region",
    city: "x-vercel-ip-city",
  },
};

async function openDatabase(path: string) {
  try {
    return new Reader<CityResponse>(await readFile(path));
  } catch (error) {
    throw new UserError(
      `waxwing.json: "geo.database": cannot read ${path} as a MaxMind file: ${(error as Error).message}`,
    );
  }
}

/** Node reads a header's bytes as Latin-1. Cloudflare sends UTF-8, and the others percent-encode it. */
function readName(text: string): string {
  const bytes = Buffer.from(text, "latin1");
  return decode(isUtf8(bytes) ? bytes.toString() : text);
}

function fromProxy(headerNames: Location, header: Header, proxies: number): Location {
  const location: Location = {};
  for (const [part, name = ""] of Object.entries(headerNames)) {
    const text = header(name);
    // Only this header is added to by each proxy on the way.
    const hops = name.toLowerCase() === "x-forwarded-for" ? proxies : 1;
    if (text)
      location[part as keyof Location] = part === "ip" ? forwardedAddress(text, hops) : readName(text);
  }
  return location;
}

function lookUp(database: Reader<CityResponse> | undefined, ip: string | undefined) {
  if (!database || !ip || !isIP(ip)) return undefined;
  if (isIPv6(ip) && database.metadata.ipVersion === 4) return undefined;
  return database.get(ip);
}

/** Makes the function that finds where a visitor is, from the sources that the project trusts. Nothing of it is stored. */
export async function openLocator({ dir, settings: { geo } }: Project) {
  const database = geo.database ? await openDatabase(resolve(dir, geo.database)) : undefined;
  const headerNames = (typeof geo.proxy === "string" ? PROXIES[geo.proxy] : geo.proxy) ?? {};

  return (passedIp: string | undefined, header: Header, proxies = 1): Location => {
    // A caller that passes an address is a server, and the proxy's headers describe that server.
    const known = passedIp ? { ip: passedIp } : fromProxy(headerNames, header, proxies);
    const found = lookUp(database, known.ip);
    return {
      country: found?.country?.iso_code,
      region: found?.subdivisions?.[0]?.iso_code,
      city: found?.city?.names.en,
      dma: found?.location?.metro_code?.toString(),
      ...known,
    };
  };
}

export type Locator = Awaited<ReturnType<typeof openLocator>>;
