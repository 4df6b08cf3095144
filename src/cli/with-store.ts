import type { Project } from "../project/project.ts";
import { describeSetAside, loadAround } from "../project/set-aside.ts";
import { openStore } from "../results/store/open.ts";
import type { Store } from "../results/store/store.ts";

export async function withStore<Result>(
  dir: string,
  { db, create = false }: { db?: string; create?: boolean },
  work: (project: Project, store: Store) => Promise<Result>,
) {
  const { project, setAside } = await loadAround(dir);
  if (setAside.length) console.error(describeSetAside(setAside));
  const store = await openStore(project.dir, db, { create });
  try {
    return await work(project, store);
  } finally {
    await store.close();
  }
}
