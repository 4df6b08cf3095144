import { javascript } from "@codemirror/lang-javascript";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { basicSetup, EditorView } from "codemirror";

interface Options {
  label: string;
  text: string;
  readOnly?: boolean;
  onChange(text: string): void;
}

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--accent)" },
  { tag: tags.string, color: "var(--good)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--info)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

const theme = EditorView.theme({
  "&": { fontSize: "13px", minHeight: "7em" },
  "&.cm-focused": { outline: "none" },
  ".cm-gutters": { background: "none", color: "var(--muted)", border: "0" },
  ".cm-activeLine, .cm-activeLineGutter": { background: "#8881" },
  ".cm-cursor": { borderColor: "var(--text)" },
  ".cm-selectionBackground": { background: "#8884 !important" },
  ".cm-tooltip, .cm-panels": { background: "var(--surface)", color: "var(--text)" },
});

/** In a shadow root, where CodeMirror adopts its style sheets. The `<style>` that it would add elsewhere is barred by our CSP. */
export function mountEditor(host: HTMLElement, { label, text, readOnly, onChange }: Options) {
  const root = host.attachShadow({ mode: "open" });
  let isShowing = false;
  const view = new EditorView({
    root,
    parent: root,
    doc: text,
    extensions: [
      basicSetup,
      // It also colours JSON, and unlike the JSON mode it knows comments.
      javascript(),
      syntaxHighlighting(colours),
      theme,
      EditorView.lineWrapping,
      // Left to itself, Chromium carries the replaced text's colour over in a style attribute, which our CSP reports.
      EditorView.domEventHandlers({
        beforeinput({ inputType, data }, own) {
          // The browser's own selection, since the editor learns of a new one a moment later.
          const selection = (root as unknown as Partial<Document>).getSelection?.();
          if (inputType !== "insertText" || data === null || selection?.type !== "Range") return false;
          const range = selection.getRangeAt(0);
          const [anchor, head] = [
            own.posAtDOM(range.startContainer, range.startOffset),
            own.posAtDOM(range.endContainer, range.endOffset),
          ];
          // Only part of a long text is in the DOM, so a selection that the editor knows is the truer one.
          if (own.state.selection.main.empty) own.dispatch({ selection: { anchor, head } });
          own.dispatch(own.state.replaceSelection(data));
          return true;
        },
      }),
      EditorView.editable.of(!readOnly),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && !isShowing && onChange(state.doc.toString()),
      ),
    ],
  });
  return {
    show(next: string) {
      isShowing = true;
      if (next !== view.state.doc.toString())
        view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: next } });
      isShowing = false;
    },
    destroy: () => view.destroy(),
  };
}
