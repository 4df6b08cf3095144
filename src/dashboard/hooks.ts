import { createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import type { Overview } from "../server/admin/overview.ts";

export interface Loading<Data> {
  data?: Data;
  error?: Error;
  reload(): Promise<void>;
}

/** Loads again when `key` changes. What was loaded stays until then, so that the page does not jump. */
export function useLoad<Data>(load: () => Promise<Data>, key: unknown = "", everyMs?: number): Loading<Data> {
  const [state, setState] = useState<{ data?: Data; error?: Error }>({});
  const latest = useRef({ load, round: 0 });
  latest.current.load = load;
  const reload = async () => {
    const round = ++latest.current.round;
    const outcome = await latest.current.load().then(
      (data) => ({ data, error: undefined }),
      (error: Error) => ({ error }),
    );
    if (round === latest.current.round) setState((earlier) => ({ ...earlier, ...outcome }));
  };
  useEffect(() => {
    reload();
    const timer = everyMs ? setInterval(() => document.hidden || reload(), everyMs) : undefined;
    return () => clearInterval(timer);
  }, [key, everyMs]);
  return { ...state, reload };
}

/** Runs something that can fail, and keeps its state for the page. `run` resolves to the error, if any. */
export function useTask() {
  const [state, setState] = useState<{ isBusy?: boolean; error?: Error }>({});
  async function run(work: () => Promise<unknown>) {
    setState({ isBusy: true });
    const error = await work().then(
      () => undefined,
      (thrown: Error) => thrown,
    );
    setState({ error });
    return error;
  }
  return { ...state, run };
}

export const ProjectContext = createContext({} as Overview & { reload(): Promise<void> });

export const useProject = () => useContext(ProjectContext);
