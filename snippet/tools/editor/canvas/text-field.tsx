import { Bold, Check, Italic, Link, Unlink } from "lucide";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { toLinkAddress } from "../changes/link-address.ts";
import { ancestry, styleOf } from "../page/hit.ts";
import { toHex } from "../page/palette.ts";
import { say } from "../session/state.ts";
import { PENDING, readTyped } from "../text/read-typed.ts";
import type { Typing } from "../text/typing.ts";
import { Button } from "../ui/button.tsx";
import { coverText, layOver } from "./lay-over.ts";

/** Text that grows lies over its neighbours. On an image, the field cannot hide those. */
function backgroundOf(element: Element) {
  for (const { backgroundImage, backgroundColor } of ancestry(element).map(styleOf)) {
    if (backgroundImage !== "none") return "";
    if (toHex(backgroundColor)) return backgroundColor;
  }
  return "#fff";
}

/** The copy of an element that is typed in, and its toolbar. */
export function TextField({ element, mirror, first, finish }: Typing) {
  const { root, pieces } = mirror;
  const page = element.ownerDocument;
  const holder = useRef<HTMLDivElement>(null);
  const toolbar = useRef<HTMLDivElement>(null);
  const address = useRef<HTMLInputElement>(null);
  const [linking, setLinking] = useState<{ href: string } | undefined>(undefined);
  const [formats, setFormats] = useState({ bold: false, italic: false });
  const pending = () => [...root.querySelectorAll(`a[href="${PENDING}"]`)];

  // Deprecated, but nothing has replaced it, and it alone keeps the browser's undo. https://w3c.github.io/editing/docs/execCommand/
  function run(command: string, value?: string) {
    root.focus({ preventScroll: true });
    page.execCommand(command, false, value);
    showFormats();
  }
  const showFormats = () =>
    setFormats({ bold: page.queryCommandState("bold"), italic: page.queryCommandState("italic") });

  function startLink() {
    const hrefs = () => [...root.querySelectorAll("a")].map((link) => link.getAttribute("href") as string);
    const before = hrefs();
    run("createLink", PENDING);
    // With nothing selected, a browser types the address as the link's text.
    const isEmpty = !pending().length || pending()[0]?.textContent === PENDING;
    const isNested = readTyped(mirror).some(
      (own, index) => pieces[index]?.isInLink && own.some(({ href }) => href === PENDING),
    );
    if (!isEmpty && !isNested)
      return setLinking({ href: before.find((href) => !hrefs().includes(href)) ?? "" });
    if (pending().length) run("undo");
    if (isEmpty) say("info", "Select the words of the link first.");
    else say("info", "This is a link or a button already. Select it to change where it leads.");
  }

  function endLink(written: string) {
    const href = written.trim() && toLinkAddress(written);
    if (href === undefined) return;
    for (const link of pending()) {
      if (href) link.setAttribute("href", href);
      else link.replaceWith(...link.childNodes);
    }
    setLinking(undefined);
    root.focus({ preventScroll: true });
  }

  function onKeyDown(event: KeyboardEvent) {
    const { shiftKey, ctrlKey, metaKey, isComposing, target } = event;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const shortcuts: Record<string, () => void> = {
      b: () => run("bold"),
      i: () => run("italic"),
      k: startLink,
      u() {},
    };
    const inText = {
      Enter: () => (shiftKey ? run("insertLineBreak") : finish()),
      ...((ctrlKey || metaKey) && shortcuts),
    };
    const commands: Record<string, () => void> =
      target === address.current
        ? { Enter: () => endLink(address.current?.value ?? ""), Escape: () => endLink(linking?.href ?? "") }
        : { Escape: () => finish(false), ...(!toolbar.current?.contains(target as Node) && inText) };
    if (isComposing || !Object.hasOwn(commands, key)) return;
    event.preventDefault();
    commands[key]?.();
  }

  useLayoutEffect(() => {
    Object.assign(root, {
      className: "in-place",
      contentEditable: "true",
      role: "textbox",
      ariaLabel: "Text",
    });
    root.style.background = backgroundOf(element);
    root.onpaste = (event) => {
      event.preventDefault();
      run("insertText", event.clipboardData?.getData("text/plain").replace(/\s+/g, " "));
    };
    root.ondrop = (event) => event.preventDefault();
    holder.current?.prepend(root);
    const stops = [layOver(element, root, toolbar.current as HTMLElement), coverText(element)];
    root.focus({ preventScroll: true });
    const part = pieces[first ?? -1]?.part;
    const text = part?.childNodes.length === 1 && part.firstChild?.nodeValue;
    if (part && text)
      page
        .getSelection()
        ?.setBaseAndExtent(
          part.firstChild as Node,
          text.search(/\S/),
          part.firstChild as Node,
          text.trimEnd().length,
        );
    else page.execCommand("selectAll");
    showFormats();
    page.addEventListener("selectionchange", showFormats);
    return () => {
      for (const stop of stops) stop();
      page.removeEventListener("selectionchange", showFormats);
    };
  }, []);
  useLayoutEffect(() => {
    if (!linking || !address.current) return;
    address.current.value = linking.href;
    address.current.focus();
  }, [linking]);

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it hears the keys of the field and the toolbar in it
    <div class="typing" ref={holder} onKeyDown={onKeyDown}>
      <div
        class="surface text-tools"
        role="toolbar"
        aria-label="Format"
        ref={toolbar}
        onPointerDown={(event) => event.target === address.current || event.preventDefault()}
      >
        {linking ? (
          <>
            <input ref={address} aria-label="Address of the link" placeholder="https://… or /page" />
            <Button icon={Check} label="Set the link" onClick={() => endLink(address.current?.value ?? "")} />
            <Button icon={Unlink} label="Remove the link" onClick={() => endLink("")} />
          </>
        ) : (
          <>
            <Button
              icon={Bold}
              label="Bold"
              keys="Ctrl+B"
              pressed={formats.bold}
              onClick={() => run("bold")}
            />
            <Button
              icon={Italic}
              label="Italic"
              keys="Ctrl+I"
              pressed={formats.italic}
              onClick={() => run("italic")}
            />
            <Button icon={Link} label="Link" keys="Ctrl+K" onClick={startLink} />
            <Button kind="primary" keys="Enter" onClick={finish}>
              Done
            </Button>
          </>
        )}
      </div>
    </div>
  );
}
