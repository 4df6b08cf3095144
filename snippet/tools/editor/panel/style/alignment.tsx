import { TextAlignCenter, TextAlignEnd, TextAlignStart } from "lucide";
import { setStyle } from "../../changes/change.ts";
import { styleOf } from "../../page/hit.ts";
import { Button, Segments } from "../../ui/button.tsx";

type Side = "left" | "center" | "right";

const SIDES = [
  ["left", "Align left", TextAlignStart],
  ["center", "Centre", TextAlignCenter],
  ["right", "Align right", TextAlignEnd],
] as const;

/** `text-align` moves nothing in a button, an image or a flex row, so each kind of box has its own way. */
function styleFor(element: Element, side: Side): Record<string, string> {
  const { display, flexDirection } = styleOf(element);
  const isBox = display.startsWith("inline") || element.matches("img, svg, video, button, a, input, select");
  if (isBox)
    return {
      display: display.replace(/^inline-?/, "") || "block",
      ...(!element.matches("img, svg, video, input, select") && { width: "fit-content" }),
      "margin-left": side === "left" ? "0" : "auto",
      "margin-right": side === "right" ? "0" : "auto",
    };
  if (display !== "flex") return { "text-align": side };
  const place = { left: "flex-start", center: "center", right: "flex-end" }[side];
  return { "text-align": side, [flexDirection.startsWith("row") ? "justify-content" : "align-items"]: place };
}

export function Alignment({ element, own }: { element: Element; own: Record<string, string> }) {
  const { textAlign, direction } = styleOf(element);
  const logical: Record<string, string> =
    direction === "rtl" ? { start: "right", end: "left" } : { start: "left", end: "right" };
  const isAligned = (side: Side) =>
    Object.entries(styleFor(element, side)).every(([name, value]) =>
      name === "text-align" ? (logical[textAlign] ?? textAlign) === value : own[name] === value,
    );
  return (
    <Segments label="Alignment">
      {SIDES.map(([side, label, icon]) => (
        <Button
          key={side}
          icon={icon}
          label={label}
          pressed={isAligned(side)}
          onClick={() => setStyle(styleFor(element, side))}
        />
      ))}
    </Segments>
  );
}
