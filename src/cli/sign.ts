import { signUrl } from "../results/export/signed-url.ts";
import { loadKeys } from "../server/access/keys.ts";

export async function sign(url: string, dir: string) {
  const key = process.env.WAXWING_ADMIN_KEY || (await loadKeys(dir, { create: false })).admin;
  console.log(signUrl(url, key));
}
