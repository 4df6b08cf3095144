import { element } from "../panel.ts";

const SWALLOWED = ["pointerdown", "mousedown", "mouseup", "auxclick", "touchend", "submit"];
const MAX_OUTLINES = 50;
const MAIN_BUTTON = 0;

export interface PickerOptions {
  isOurs(event: Event): boolean;
  isOn(): boolean;
  onPick(picked: Element): void;
  onDoublePick(): void;
  /** The elements to keep outlined. */
  selected(): Element[];
}

/** Turns clicks on the page into picks, and returns the layer that outlines them. */
export function createPicker({ isOurs, isOn, onPick, onDoublePick, selected }: PickerOptions) {
  const layer = element("div", { className: "outlines" });
  let hovered: Element | undefined;

  const targetOf = (event: Event) => {
    const [first] = event.composedPath();
    return first instanceof Element && first !== document.documentElement
      ? (first.closest("svg") ?? first)
      : undefined;
  };
  const swallow = (type: string, then?: (event: MouseEvent) => void) =>
    addEventListener(
      type,
      (event) => {
        if (!isOn() || isOurs(event)) return;
        if (event.cancelable) event.preventDefault();
        event.stopImmediatePropagation();
        then?.(event as MouseEvent);
      },
      { capture: true, passive: false },
    );
  const pick = (event: Event) => {
    const target = targetOf(event);
    if (target) onPick(target);
  };
  for (const type of SWALLOWED) swallow(type);
  // A pointer picks on "pointerup", because browsers fire no click on a disabled button.
  swallow("pointerup", (event) => {
    if (event.button === MAIN_BUTTON) pick(event);
  });
  // The keyboard fires only a click, whose `detail`, the number of presses of a pointer, is then 0.
  swallow("click", (event) => {
    if (!event.detail) pick(event);
  });
  swallow("dblclick", onDoublePick);
  addEventListener(
    "pointermove",
    (event) => {
      hovered = isOurs(event) ? undefined : targetOf(event);
    },
    true,
  );

  // Every frame, since the page may scroll or move its elements at any time.
  const draw = () => {
    const outlined = isOn() ? [hovered, ...selected().slice(0, MAX_OUTLINES)] : [];
    while (layer.children.length < outlined.length) layer.append(element("div"));
    [...(layer.children as HTMLCollectionOf<HTMLElement>)].forEach((box, index) => {
      const { left = 0, top = 0, width = 0, height = 0 } = outlined[index]?.getBoundingClientRect() ?? {};
      box.hidden = !width && !height;
      Object.assign(box.style, {
        left: `${left}px`,
        top: `${top}px`,
        width: `${width}px`,
        height: `${height}px`,
      });
    });
    requestAnimationFrame(draw);
  };
  draw();
  return layer;
}
