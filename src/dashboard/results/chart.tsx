import { useEffect, useRef, useState } from "preact/hooks";
import { useLazy } from "../ui/use-lazy.ts";
import type { Lines } from "./plot.ts";

function useIsDark() {
  const [scheme] = useState(() => matchMedia("(prefers-color-scheme: dark)"));
  const [isDark, setDark] = useState(scheme.matches);
  useEffect(() => {
    scheme.onchange = ({ matches }) => setDark(matches);
    return () => {
      scheme.onchange = null;
    };
  }, []);
  return isDark;
}

export function Chart({ label, ...lines }: Lines & { label: string }) {
  const host = useRef<HTMLDivElement>(null);
  const library = useLazy(() => import("./plot.ts"));
  // A canvas does not follow the style sheet, so it is drawn again when the colour scheme changes.
  const isDark = useIsDark();
  useEffect(
    () => library?.drawPlot(host.current as HTMLDivElement, lines),
    [library, JSON.stringify(lines), isDark],
  );
  return (
    <figure aria-label={label}>
      <div ref={host} class="chart" />
    </figure>
  );
}
