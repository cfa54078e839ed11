export const PALETTE = `
:root { color-scheme: light dark; --page: #f5f6f8; --sheet: #fff; --ink: #1c2128; --faint: #59636e; --rule: #d5dae0;
  --pass: #17753a; --fail: #c0232c; --unknown: #875c00; --blame: #fde7e7; --meta: #a21caf; --wash: #fae8fc;
  --low: #8a949f; --high: #2563b8; }
@media (prefers-color-scheme: dark) {
  :root { --page: #0f1216; --sheet: #181c22; --ink: #e4e8ed; --faint: #9aa4b0; --rule: #343b45;
    --pass: #56c878; --fail: #ff8078; --unknown: #e0b040; --blame: #451c1f; --meta: #ec8cf7; --wash: #3a2040;
    --low: #6d7885; --high: #6cacf5; }
}
`;

export const SCHEMATIC_STYLE = `
.schematic { font: 12px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
.schematic .sheet { fill: var(--sheet); }
.schematic text { fill: var(--ink); text-anchor: middle; }
.schematic .note, .schematic .blame { font-size: 10px; fill: var(--faint); }
.schematic .blame { fill: var(--fail); font-weight: bold; }
.schematic .value { font-size: 11px; font-weight: bold; fill: var(--faint); }
.schematic .value.v1 { fill: var(--high); }
.schematic .value.vM { fill: var(--meta); }
.schematic .wire { fill: none; stroke: var(--low); stroke-width: 1.2; }
.schematic .wire.v1 { stroke: var(--high); }
.schematic .wire.vM { stroke: var(--meta); stroke-width: 1.5; stroke-dasharray: 5 3; }
.schematic .wire.path { stroke-width: 3; stroke-dasharray: none; }
.schematic .body, .schematic .stroke { fill: var(--sheet); stroke: var(--ink); stroke-width: 1.4; stroke-linejoin: round; }
.schematic .stroke { fill: none; }
.schematic .stub .body, .schematic .gap .body { stroke: var(--faint); stroke-dasharray: 3 3; }
.schematic .path .body { fill: var(--wash); stroke: var(--meta); }
.schematic .culprit .body { fill: var(--blame); stroke: var(--fail); stroke-width: 3; }
`;

export const PAGE_STYLE = `
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
main { max-width: 76rem; margin: auto; padding: 1.5rem clamp(.5rem, 3vw, 2rem) 3rem; }
h1 { font-size: 1.4rem; margin: 0; }
h2 { font-size: 1.05rem; margin: 0; }
h3, caption { font-size: .85rem; font-weight: 600; color: var(--faint); margin: 0 0 .3rem; text-align: left; }
a { color: inherit; }
code, dd, td, .map th { font: 13px/1.7 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
:focus-visible { outline: 2px solid var(--high); outline-offset: 2px; }
.faint, dt, th, figcaption { color: var(--faint); font-size: .85rem; font-weight: normal; }
.pass { color: var(--pass); }
.fail { color: var(--fail); }
.unknown { color: var(--unknown); }
.meta { color: var(--meta); font-weight: bold; }
nav a { text-decoration: none; }
nav a:hover { text-decoration: underline; }
nav ul { list-style: none; padding: 0; margin: 1rem 0; }
section { background: var(--sheet); border: 1px solid var(--rule); border-radius: 8px; margin-top: .75rem; padding: .75rem clamp(.6rem, 2vw, 1.25rem); }
h2 .faint { margin-left: .5em; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .1rem 1rem; margin: .6rem 0; align-items: baseline; }
dd { margin: 0; }
details { border-top: 1px solid var(--rule); margin-top: .75rem; padding-top: .6rem; }
summary { cursor: pointer; font-weight: 600; }
.finding { border-left: 3px solid var(--fail); background: var(--blame); padding: .5rem .75rem; margin: .75rem 0; }
figure { margin: 0; min-width: 0; }
.scroll { overflow-x: auto; }
.drawing { direction: rtl; border: 1px solid var(--rule); border-radius: 6px; padding: .5rem; }
.drawing svg { direction: ltr; display: block; margin: auto; height: auto; width: clamp(.7 * var(--width), 100%, 1.2 * var(--width)); }
figcaption { margin-top: .3rem; }
.panels { display: flex; flex-wrap: wrap; gap: 1.25rem 2.5rem; margin-top: 1.25rem; }
table { border-collapse: collapse; overflow-wrap: normal; }
th, td { text-align: left; vertical-align: top; padding: .1rem .9rem .1rem .3rem; border-bottom: 1px solid var(--rule); }
td span { white-space: nowrap; }
tr.marked { background: var(--blame); }
.map th, .map td { text-align: center; padding: .2rem .55rem; border: 0; white-space: nowrap; }
.map td { border: 1px solid var(--rule); }
.map td.subcube { background: var(--wash); color: var(--meta); font-weight: bold; outline: 2px solid var(--meta); outline-offset: -3px; }
.map figcaption { max-width: 20rem; }
`;
