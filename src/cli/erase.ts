import { counted } from "../base/format.ts";
import { withStore } from "./with-store.ts";

export async function erase(dir: string, { visitor, db }: { visitor: string; db?: string }) {
  const erased = await withStore(dir, { db }, (_, store) => store.erase(visitor));
  console.log(`Erased ${counted(erased, "event")}. The aggregates, which name nobody, stay.`);
}
