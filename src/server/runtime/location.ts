import { readFile } from "node:fs/promises";
import { isIP } from "node:net";
import { resolve } from "node:path";
import { type CityResponse, Reader } from "mmdb-lib";
import { UserError } from "../../base/user-error.ts";
import { decode } from "../../core/decode.ts";
import type { Project } from "../../project/project.ts";

type Location = Partial<Record<"ip" | "country" | "region" | "city" | "dma", string>>;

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

/** Makes the function that finds where a visitor is, from the sources that the project trusts. Nothing of it is stored. */
export async function openLocator({ dir, settings: { geo } }: Project) {
  const database = geo.database ? await openDatabase(resolve(dir, geo.database)) : undefined;
  const headers = Object.entries<string | undefined>(
    (typeof geo.proxy === "string" ? PROXIES[geo.proxy] : geo.proxy) ?? {},
  );

  return (passedIp: string | undefined, header: (name: string) => string | undefined): Location => {
    // Only the last forwarded address is the proxy's own word; the client can write the others.
    const read = ([key, name = ""]: [string, string | undefined]) => [
      key,
      decode((key === "ip" ? header(name)?.split(",").at(-1)?.trim() : header(name)) ?? ""),
    ];
    // A caller that passes an address is a server, and the proxy's headers describe that server.
    const known: Location = passedIp
      ? { ip: passedIp }
      : Object.fromEntries(headers.map(read).filter(([, value]) => value));
    const found =
      known.ip && isIP(known.ip) && !(database?.metadata.ipVersion === 4 && isIP(known.ip) === 6)
        ? database?.get(known.ip)
        : undefined;
    return {
      country: found?.country?.iso_code,
      region: found?.subdivisions?.[0]?.iso_code,
      city: found?.city?.names.en,
      dma: found?.location?.metro_code?.toString(),
      ...known,
    };
  };
}
