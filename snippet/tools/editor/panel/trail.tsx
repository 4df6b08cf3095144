import { ancestry, childrenOf } from "../page/hit.ts";
import { kindOf, labelOf } from "../page/labels.ts";
import type { Selection } from "../session/selection.ts";
import { page } from "../session/state.ts";
import { ElementButton } from "./element-button.tsx";

const MAX_ANCESTORS = 4;
const MAX_OTHERS = 6;

function Chips({ label, elements, nearby }: { label: string; elements: Element[]; nearby: Element[] }) {
  if (!elements.length) return null;
  return (
    <fieldset class="chips" aria-label={label}>
      <small aria-hidden="true">{label}</small>
      {elements.slice(0, MAX_OTHERS).map((element, index) => (
        <ElementButton key={index} of={element} nearby={nearby}>
          {kindOf(element)}
        </ElementButton>
      ))}
    </fieldset>
  );
}

/** The selected element, and the way from it to those around it, inside it and behind it. */
export function Trail({ element, nearby }: Selection & { version: number }) {
  const [, ...ancestors] = ancestry(element);
  const children = childrenOf(element, page.value);
  return (
    <>
      <nav class="trail" aria-label="Around it">
        {ancestors
          .slice(0, MAX_ANCESTORS)
          .reverse()
          .map((ancestor, index) => (
            <ElementButton key={index} of={ancestor} kind="crumb" nearby={nearby}>
              {kindOf(ancestor)}
            </ElementButton>
          ))}
      </nav>
      <h2>{labelOf(element)}</h2>
      <Chips label="Inside" elements={children} nearby={nearby} />
      <Chips
        label="Also here"
        elements={nearby.filter(
          (other) => !other.contains(element) && !children.includes(other) && other.isConnected,
        )}
        nearby={nearby}
      />
    </>
  );
}
