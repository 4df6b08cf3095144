import { counted } from "../base/format.ts";
import { withStore } from "./with-store.ts";

export const recount = (dir: string, options: { db?: string }) =>
  withStore(dir, options, async ({ settings }, store) => {
    const visitors = await store.recount(settings);
    console.log(`Counted the goals of ${counted(visitors, "visitor")} again. All others were up to date.`);
  });
