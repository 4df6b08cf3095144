import { CaseSensitive, CaseUpper, Italic, Palette, Scaling, SquareDashed, Underline } from "lucide";
import { useMemo } from "preact/hooks";
import { WIDTHS } from "../../../../../src/core/widths.ts";
import { actionOf, setStyle } from "../../changes/change.ts";
import { pictureOf, replaceWithFile } from "../../changes/images.ts";
import { styleOf } from "../../page/hit.ts";
import { paletteOf } from "../../page/palette.ts";
import { widths } from "../../session/selection.ts";
import { page, say } from "../../session/state.ts";
import { Button, Segments } from "../../ui/button.tsx";
import { Field, Section, Select } from "../../ui/fields.tsx";
import { UploadButton } from "../../ui/upload-button.tsx";
import type { SectionProps } from "../attribute-sections.tsx";
import { Alignment } from "./alignment.tsx";
import { ColourField } from "./colour-field.tsx";

const LARGE_PX = 36;
const SIDES = ["top", "right", "bottom", "left"];
const WEIGHTS = Object.entries({
  300: "Light",
  400: "Regular",
  500: "Medium",
  600: "Semibold",
  700: "Bold",
  900: "Black",
});
const LINES = Object.entries({ none: "None", solid: "Solid", dashed: "Dashed", dotted: "Dotted" });
const COMMON_FONTS = ["system-ui, sans-serif", "Georgia, serif"];
const SWITCHES = [
  ["Italic text", Italic, "font-style", "italic", "normal"],
  ["Underline", Underline, "text-decoration-line", "underline", "none"],
  ["Capitals", CaseUpper, "text-transform", "uppercase", "none"],
] as const;

const rounded = (value: number) => (Number.isNaN(value) ? "" : `${Math.round(value * 100) / 100}`);

/** The options, with the present value among them. */
const offering = (options: [string, string][], value: string) =>
  options.some(([own]) => own === value) ? options : [...options, [value, value] as [string, string]];

export function StyleSections({ element }: SectionProps) {
  const { colours, fonts } = useMemo(() => paletteOf(page.peek().window.document), []);
  const own = (actionOf("wa-set-style")?.style ?? {}) as Record<string, string>;
  const computed = styleOf(element);
  // A transition makes the computed value lag behind the change.
  const read = (name: string) =>
    own[name] ?? computed.getPropertyValue(name.replace(/^border-(width|style|color)/, "border-top-$1"));
  const isWords = !element.matches("img, video, iframe");
  const hasBorder = read("border-style") !== "none" && Number.parseFloat(read("border-width")) > 0;
  /** A width or a colour alone draws no border. */
  const drawn = (value: string): Record<string, string> =>
    hasBorder || !value ? {} : { "border-style": "solid", "border-width": "1px" };
  /** A line of text has no room above and below it to change. */
  const asBox = (value: string): Record<string, string> =>
    value && computed.display === "inline" && isWords ? { display: "inline-block" } : {};

  const colour = (label: string, name: string, more: (value: string) => object = () => ({})) => (
    <ColourField
      label={label}
      value={read(name)}
      colours={colours}
      isChanged={name in own}
      onChange={(value) => setStyle({ ...more(value), [name]: value })}
    />
  );
  const pixels = (
    label: string,
    name: string,
    { bare = false, min = 0, more = (_: string): object => ({}) } = {},
  ) => (
    <Field
      key={name}
      type="number"
      label={label}
      bare={bare}
      min={min}
      value={rounded(
        Number.parseFloat(/px$|^auto$/.test(read(name)) ? read(name) : computed.getPropertyValue(name)),
      )}
      placeholder={own[name] === "auto" ? "auto" : undefined}
      onInput={(value) => setStyle({ ...more(value), [name]: value && `${value}px` })}
    />
  );
  const spacing = (label: string, property: string) => [
    <span key={property}>{label}</span>,
    ...SIDES.map((side) =>
      pixels(`${label} ${side}`, `${property}-${side}`, {
        bare: true,
        min: property === "margin" ? -999 : 0,
        more: asBox,
      }),
    ),
  ];
  const lineHeight = Number.parseFloat(computed.lineHeight) / Number.parseFloat(computed.fontSize);
  /** A line height in pixels would have the lines of larger text overlap. */
  function withLeading(value: string) {
    if (Number(value) > LARGE_PX && !widths.peek() && page.peek().window.innerWidth >= WIDTHS.tablet)
      say(
        "info",
        "This size also holds on phones. Look at the phone view, and give it a size of its own there.",
      );
    return value && !own["line-height"] && lineHeight ? { "line-height": rounded(lineHeight) } : {};
  }
  function checkColour() {
    const holders = page
      .peek()
      .piecesOf(element)
      .flatMap((piece) => (piece.nodeValue?.trim() && piece.parentElement) || []);
    if (holders.length && holders.every((holder) => styleOf(holder).color !== computed.color))
      say("warning", "The text in this has a colour of its own, which stays. Select the text itself.");
    return {};
  }
  const families = [...new Set([read("font-family"), ...fonts, ...COMMON_FONTS])];
  const hasGradient = computed.backgroundImage.includes("gradient(") && !pictureOf(element);
  /** A gradient lies over the colour, and would hide it. */
  const uncovered = (value: string) =>
    hasGradient || own["background-image"] === "none" ? { "background-image": value && "none" } : {};

  return (
    <>
      <Section title="Colour" icon={Palette} open={isWords}>
        {isWords && colour("Text colour", "color", checkColour)}
        {colour("Background", "background-color", uncovered)}
        {isWords && !pictureOf(element) && (
          <UploadButton
            label="Background image"
            kind="quiet start"
            onFile={(file) => replaceWithFile(element, file)}
          />
        )}
      </Section>
      {isWords && (
        <Section title="Type" icon={CaseSensitive}>
          <div class="columns two">
            <Select
              label="Font"
              value={read("font-family")}
              options={families.map((family) => [family, family.replace(/,.*|"/g, "")])}
              onChange={(value) => setStyle({ "font-family": value })}
            />
            <Select
              label="Weight"
              value={read("font-weight")}
              options={offering(WEIGHTS, read("font-weight"))}
              onChange={(value) => setStyle({ "font-weight": value })}
            />
            {pixels("Font size", "font-size", { more: withLeading })}
            <Field
              type="number"
              label="Line height"
              step={0.1}
              min={0}
              value={rounded(lineHeight)}
              placeholder="normal"
              onInput={(value) => setStyle({ "line-height": value })}
            />
          </div>
          <Segments label="Letters">
            {SWITCHES.map(([label, icon, name, on, off]) => (
              <Button
                key={name}
                icon={icon}
                label={label}
                pressed={read(name) === on}
                onClick={() => setStyle({ [name]: own[name] ? "" : read(name) === on ? off : on })}
              />
            ))}
          </Segments>
        </Section>
      )}
      <Section title="Spacing and alignment" icon={Scaling}>
        <div class="columns spacing">
          {["", "Top", "Right", "Bottom", "Left"].map((side) => (
            <small key={side} aria-hidden="true">
              {side}
            </small>
          ))}
          {spacing("Inside", "padding")}
          {spacing("Outside", "margin")}
        </div>
        <Alignment element={element} own={own} />
      </Section>
      <Section title="Border" icon={SquareDashed}>
        <div class="columns three">
          <Select
            label="Line"
            value={hasBorder ? read("border-style") : "none"}
            options={offering(LINES, read("border-style"))}
            onChange={(value) => setStyle({ ...drawn(value === "none" ? "" : value), "border-style": value })}
          />
          {pixels("Thickness", "border-width", { more: drawn })}
          {pixels("Corners", "border-radius")}
        </div>
        {colour("Border colour", "border-color", drawn)}
      </Section>
    </>
  );
}
