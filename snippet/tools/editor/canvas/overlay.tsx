import { GripVertical } from "lucide";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { movableOf } from "../changes/arrange.ts";
import { kindOf, labelOf } from "../page/labels.ts";
import { hovered, marked, matches, selection } from "../session/selection.ts";
import { isEditing } from "../session/state.ts";
import { typing } from "../text/typing.ts";
import { Icon } from "../ui/icon.tsx";
import { dragging } from "./drag.ts";
import { everyFrame } from "./lay-over.ts";
import { TextField } from "./text-field.tsx";

const MAX_OUTLINES = 100;
const TAG_HEIGHT_PX = 26;

interface OutlineProps {
  of: Element;
  kind: string;
  /** With a label, it takes the focus, so that the keys act on the selection. */
  label?: string;
  children?: ComponentChildren;
}

function Outline({ of, kind, label, children }: OutlineProps) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const outline = ref.current as HTMLElement;
    const stop = everyFrame(of.ownerDocument.defaultView as Window, () => {
      const { left, top, width, height } = of.getBoundingClientRect();
      Object.assign(outline.style, {
        left: `${left}px`,
        top: `${top}px`,
        width: `${width}px`,
        height: `${height}px`,
      });
      outline.toggleAttribute("data-empty", !width && !height);
      // The tag is above the element. Where the window ends there, it is under a low one, and inside a tall one.
      const below = height < 3 * TAG_HEIGHT_PX ? height + 4 : Math.max(0, -top) + 4;
      outline.style.setProperty("--tag", `${top < TAG_HEIGHT_PX ? below : -TAG_HEIGHT_PX}px`);
    });
    // Someone who is working in the panel stays there.
    const active = (outline.getRootNode() as ShadowRoot).activeElement;
    if (label && !active?.closest("aside")) outline.focus({ preventScroll: true });
    return stop;
  }, [of]);
  return (
    <div
      ref={ref}
      class={`outline ${kind}`}
      {...(label && { role: "group", "aria-label": `Selected: ${label}`, tabIndex: 0 })}
    >
      {children}
    </div>
  );
}

/** What is drawn over the page that is being edited. */
export function Overlay({ startDrag }: { startDrag(event: PointerEvent, source: Element): void }) {
  const element = selection.value?.element;
  if (typing.value) return <TextField {...typing.value} />;
  if (!isEditing.value) return null;
  if (dragging.value) {
    const { drop } = dragging.value;
    return (
      <div class="dragging">
        {drop && <Outline of={drop.moved} kind="moving" />}
        {drop && <Outline of={drop.sibling} kind={`drop ${drop.side}`} />}
      </div>
    );
  }
  const movable = element && movableOf(element);
  const others = (all: Element[]) => all.filter((each) => each !== element).slice(0, MAX_OUTLINES);
  return (
    <div>
      {others(hovered.value).map((each, index) => (
        <Outline key={`hover ${index}`} of={each} kind="hover">
          {index === 0 && <span class="tag">{kindOf(each)}</span>}
        </Outline>
      ))}
      {others(marked.value ?? matches.value).map((each, index) => (
        <Outline key={`match ${index}`} of={each} kind="match" />
      ))}
      {element && (
        <Outline key="selected" of={element} kind="selected" label={labelOf(element)}>
          <span
            class={movable ? "tag grip" : "tag"}
            title={movable && "Drag to reorder"}
            onPointerDown={(event) => movable && startDrag(event, movable)}
          >
            {movable && <Icon of={GripVertical} />}
            {kindOf(element)}
            {matches.value.length > 1 && ` × ${matches.value.length}`}
          </span>
        </Outline>
      )}
    </div>
  );
}
