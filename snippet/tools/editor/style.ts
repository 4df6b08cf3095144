export const STYLE = `
* { box-sizing: border-box }
[hidden] { display: none !important }
.outlines > div { position: fixed; z-index: 2147483646; pointer-events: none; outline: 2px solid #2563eb; box-shadow: 0 0 0 3px #fff9 }
.outlines > div:first-child { outline-style: dashed; background: #2563eb14; box-shadow: none }
.in-place { position: fixed; z-index: 2147483647; margin: 0; border: 0; background: none; resize: none; overflow: hidden; outline: 2px solid #2563eb }
aside {
  position: fixed; z-index: 2147483647; top: 12px; right: 12px; width: 330px; max-height: calc(100vh - 24px); overflow: auto;
  border: 1px solid #44403c; border-radius: 12px; background: #1c1917; color: #fafaf9; color-scheme: dark;
  font: 13px/1.45 system-ui, sans-serif; box-shadow: 0 12px 40px #0006;
}
aside.other-side { right: auto; left: 12px }
aside > * { display: grid; grid-template-columns: minmax(0, 1fr); gap: 10px; padding: 12px 14px }
aside > * + * { border-top: 1px solid #44403c }
aside > :empty { display: none }
strong { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; flex: 1; font-size: 14px }
p, ul { margin: 0 }
aside > ul { gap: 2px }
form, .form { display: grid; gap: 8px }
.pairs { display: grid; grid-template-columns: 1fr 1fr; gap: 8px }
.row { display: flex; flex-wrap: wrap; align-items: center; gap: 6px }
.spread { justify-content: space-between; flex-wrap: nowrap }
label { display: grid; gap: 3px }
label span, output, .hint, small { color: #c4bfba }
small { display: block; font: 11px/1.5 ui-monospace, monospace; overflow-wrap: anywhere }
li { display: flex; justify-content: space-between; align-items: center; gap: 8px; padding: 3px 0 }
aside :is(input, select, textarea, button) { font: inherit; color: inherit; border: 1px solid #78716c; border-radius: 6px; background: #292524; padding: 5px 9px; min-height: 30px }
aside :is(input, select, textarea) { width: 100%; min-width: 0 }
aside .code { font-family: ui-monospace, monospace }
::placeholder { color: #a8a29e }
button { cursor: pointer; white-space: nowrap }
aside button:hover { background: #44403c }
aside button:disabled { opacity: 0.45; cursor: default }
aside button:is(.primary, [aria-pressed=true]) { background: #fafaf9; border-color: #fafaf9; color: #1c1917; font-weight: 600 }
aside button.link { border: 0; background: none; padding: 0 2px; color: #fdba74; min-height: 24px }
aside :focus-visible { outline: 2px solid #fdba74; outline-offset: 1px }
[role=status] { color: #fde68a; white-space: pre-wrap; overflow-wrap: anywhere }
@media (max-width: 640px) { aside, aside.other-side { inset: auto 0 0; width: auto; max-height: 45vh; border-radius: 12px 12px 0 0 } }
`;
