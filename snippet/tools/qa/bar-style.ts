export const BAR_STYLE = `
* { box-sizing: border-box; margin: 0 }
.bar { position: fixed; z-index: 2147483647; right: 12px; bottom: 12px; display: flex; flex-direction: column;
  max-width: calc(100vw - 24px); max-height: min(640px, 70vh); border: 1px solid #3b4150; border-radius: 12px;
  background: #191c24; color: #eef0f5; color-scheme: dark; font: 14px/1.4 system-ui, sans-serif; box-shadow: 0 8px 32px #0005 }
.bar.open { width: 400px }
.body { overflow: auto; overscroll-behavior: contain }
button, select, input { min-height: 36px; padding: 0 12px; border: 1px solid #545c70; border-radius: 8px; background: #272c38; color: inherit; font: inherit }
button, select { cursor: pointer }
:focus-visible { outline: 2px solid #f5c451; outline-offset: -2px }
.toggle { display: flex; flex: none; gap: 10px; align-items: center; min-height: 44px; padding: 0 16px; border: 0; border-radius: 12px; background: none }
.toggle b { color: #f5c451 }
.toggle::after { content: "▴" / ""; margin-left: auto }
.open .toggle::after { content: "▾" / "" }
section, footer { padding: 12px 16px; border-top: 1px solid #303543 }
.head { display: flex; gap: 12px; align-items: center; justify-content: space-between }
select { flex: none; width: 156px }
label, li { min-width: 0; overflow-wrap: anywhere }
label b, small { display: block }
small, h2, .quiet, .toggle span { color: #a9b0c2; font-size: 12px }
h2 { font-weight: 600 }
ul { padding: 0; list-style: none; font-size: 13px }
li { margin-top: 6px; padding-left: 9px; border-left: 3px solid #6b7388 }
.good { border-color: #5fd18b }
.waiting { border-color: #f5c451 }
.bad { border-color: #ff8080; color: #ffc2c2 }
footer { display: flex; flex-wrap: wrap; gap: 8px }
footer input { width: 100% }
[hidden] { display: none }
@media (pointer: coarse) { button, select { min-height: 44px; font-size: 16px } }
@media print { .bar { display: none } }
`;
