import { loadProject } from "../project/load.ts";
import type { Project } from "../project/project.ts";
import { openStore } from "../results/store/open.ts";
import type { Store } from "../results/store/store.ts";

export async function withStore<Result>(
  dir: string,
  { db, create = false }: { db?: string; create?: boolean },
  work: (project: Project, store: Store) => Promise<Result>,
) {
  const project = await loadProject(dir);
  const store = await openStore(project.dir, db, { create });
  try {
    return await work(project, store);
  } finally {
    await store.close();
  }
}
