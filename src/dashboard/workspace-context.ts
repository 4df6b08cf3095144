import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Overview } from "./api/project.ts";

/** What every page can rely on. The shell provides it once someone has signed in and the project has loaded. */
export const WorkspaceContext = createContext<{ project: Overview; canEdit: boolean } | undefined>(undefined);

function useWorkspace() {
  const workspace = useContext(WorkspaceContext);
  if (!workspace) throw new Error("This part can only be shown inside the workspace");
  return workspace;
}

export const useProject = () => useWorkspace().project;

export const useCanEdit = () => useWorkspace().canEdit;
