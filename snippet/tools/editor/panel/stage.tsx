import { batch } from "@preact/signals";
import { useEffect, useMemo, useState } from "preact/hooks";
import { STAGE_NAME } from "../../../../src/core/editor.ts";
import { WIDTHS, type Width } from "../../../../src/core/widths.ts";
import { widths } from "../session/selection.ts";
import {
  isDocked,
  isFolded,
  isOnLeft,
  isStaged,
  pageUrl,
  say,
  stagePage,
  stageUrl,
  view,
} from "../session/state.ts";
import { finishTyping } from "../text/typing.ts";
import { Button } from "../ui/button.tsx";

// Only a window of its own makes the site's media queries, and its scripts, see another width.

const SIZES = { phone: [390, 844], tablet: [820, 1180] } as const;
const PANEL_PX = 364;
const MARGIN_PX = 56;
/** How long a frame that has loaded may take to start its editor. */
const PATIENCE_MS = 4000;

export function setView(next: Width, docks = isDocked.peek()) {
  if (next === view.peek() && docks === isDocked.peek()) return;
  finishTyping();
  const url = pageUrl();
  batch(() => {
    stageUrl.value = url;
    view.value = next;
    isDocked.value = docks;
    widths.value = undefined;
    if (!isStaged.peek()) stagePage.value = undefined;
  });
  // Someone may have browsed to another page meanwhile.
  if (!isStaged.peek() && url !== location.href) location.assign(url);
}

const sizeOf = (name: Width) =>
  name === "desktop" ? ([Math.max(innerWidth, WIDTHS.desktop), 2 * innerHeight] as const) : SIZES[name];

function Frame({ name }: { name: Width }) {
  const [width, height] = sizeOf(name);
  const url = useMemo(() => stageUrl.peek() || location.href, []);
  const [isRefused, setRefused] = useState(false);
  const [, redraw] = useState(0);
  const [opened, setOpened] = useState<Window>();

  useEffect(() => {
    const onResize = () => redraw(Math.random());
    addEventListener("resize", onResize);
    return () => removeEventListener("resize", onResize);
  }, []);
  useEffect(() => {
    const close = () => opened?.close();
    addEventListener("pagehide", close);
    return close;
  }, [opened]);
  useEffect(() => {
    if (opened && !opened.closed) opened.resizeBy(width - opened.innerWidth, 0);
  }, [width]);

  function onLoad({ currentTarget }: Event) {
    const frame = currentTarget as HTMLIFrameElement;
    const loaded = frame.contentDocument;
    if (!loaded) return setRefused(true);
    setTimeout(() => frame.contentDocument === loaded && !stagePage.peek() && setRefused(true), PATIENCE_MS);
  }

  function openWindow() {
    const features = `popup,width=${width},height=${Math.min(height, screen.availHeight - 120)},left=${screenX + 80}`;
    const small = open(stageUrl.peek() || url, STAGE_NAME, features);
    if (small) setOpened(small);
    else say("warning", "The browser blocked the window. Allow pop-ups for this site.");
  }

  if (isRefused)
    return (
      <div class="surface refused">
        <p>This page cannot be shown in a frame. You can edit it in a small window, with the panel here.</p>
        <Button kind="primary" onClick={openWindow}>
          Open a window {width} px wide
        </Button>
      </div>
    );
  const scale = Math.min(1, (innerWidth - (isFolded.value ? 0 : PANEL_PX) - 32) / width);
  const shownHeight = Math.min(height, (innerHeight - MARGIN_PX) / scale);
  return (
    <figure style={{ width: `${width * scale}px`, height: `${shownHeight * scale}px` }}>
      <iframe
        name={STAGE_NAME}
        title={`The page, ${width} px wide`}
        src={url}
        style={{ width: `${width}px`, height: `${shownHeight}px`, scale: `${scale}` }}
        onLoad={onLoad}
      />
      <figcaption>{width} px</figcaption>
    </figure>
  );
}

export function Stage() {
  if (!isStaged.value) return null;
  const room = isFolded.value ? {} : { [isOnLeft.value ? "paddingLeft" : "paddingRight"]: `${PANEL_PX}px` };
  return (
    <div class="stage" style={room}>
      <Frame name={view.value} />
    </div>
  );
}
