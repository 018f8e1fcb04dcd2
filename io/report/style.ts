import { COLOURS } from "./chart.js";

/** One for each clique of the drawing. None is near the orange of a removed vertex. */
const HUES = [215, 160, 285, 85, 190, 325, 250, 125];

const CLIQUES = HUES.map(
  (hue, i) => `.c${i} { --hue: ${hue}; }
#cliques:has(.roster .c${i} summary:is(:hover, :focus-visible)) .drawing :is(.vertex, .outline, .letter):not(.c${i}) { filter: opacity(.15); }`,
);

export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f5f7fa; --ink: #1c2430; --soft: #536072; --rule: #dbe1e9;
  --upper: ${COLOURS.upper}; --lower: ${COLOURS.lower}; --removed: #b03d14;
  --proven: #14633a; --proven-paper: #e0f3e7; --open: #7a4a00; --open-paper: #fdf0d2; --shade: 30%;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --paper: #13171d; --panel: #1b212a; --ink: #e6eaf0; --soft: #a3aebd; --rule: #323b48;
    --removed: #ff9b73;
    --proven: #8fe0b0; --proven-paper: #153524; --open: #f5cd7a; --open-paper: #3b2d0f; --shade: 75%;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
html { -webkit-text-size-adjust: 100%; }
body {
  max-width: 868px; margin: 0 auto; padding: 44px 24px 40px; background: var(--paper); color: var(--ink);
  font: 1rem/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif;
}
p, ul, dl, dd, figure { margin: 0; padding: 0; }
ul { list-style: none; }
bdi { white-space: pre-wrap; overflow-wrap: anywhere; }
code { font: .875em ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; overflow-wrap: anywhere; }
:focus-visible { outline: 2px solid var(--lower); outline-offset: 2px; }

.subject { display: flex; flex-wrap: wrap; gap: 8px 16px; justify-content: space-between; align-items: center; color: var(--soft); }
.subject bdi { color: var(--ink); font-weight: 600; }
.status { display: inline-block; margin-right: 4px; vertical-align: 2px; padding: 3px 12px; border-radius: 1em; font-size: .8125rem; font-weight: 600; color: var(--open); background: var(--open-paper); }
.status.proven { color: var(--proven); background: var(--proven-paper); }
h1 { margin: 16px 0 10px; font-size: clamp(1.5rem, 4.5vw, 2.25rem); line-height: 1.18; letter-spacing: -.02em; text-wrap: balance; }
.verdict { margin-top: 14px; font-size: 1.125rem; }
.who { display: flex; flex-wrap: wrap; gap: 4px 8px; margin: 8px 0; }
.warning { margin-top: 12px; padding: 10px 16px; border-radius: 10px; color: var(--open); background: var(--open-paper); overflow-wrap: anywhere; }
small { color: var(--soft); font-size: .8em; font-weight: 400; }
.facts { display: grid; grid-template-columns: repeat(3, 1fr); gap: 10px; margin-top: 18px; }
.facts div { display: grid; align-content: space-between; padding: 12px 16px; border-radius: 10px; background: var(--panel); }
.facts dt { font-size: .8125rem; color: var(--soft); }
.facts dd { font-size: 1.375rem; font-weight: 700; line-height: 1.3; overflow-wrap: anywhere; }

section { margin-top: 44px; }
h2 { margin: 0 0 4px; font-size: 1.25rem; letter-spacing: -.01em; }
.lead { margin-bottom: 14px; color: var(--soft); font-size: .9375rem; }
.note, .more, footer { margin-top: 10px; color: var(--soft); font-size: .8125rem; }
footer { margin-top: 40px; padding-top: 14px; border-top: 1px solid var(--rule); }
summary { padding: 6px 0; cursor: pointer; font-size: .875rem; }
section > details { margin-top: 6px; }
section > details > summary { color: var(--soft); }

svg.wide, svg.narrow { display: block; width: 100%; height: auto; overflow: visible; }
svg.narrow { display: none; max-width: 440px; margin: 0 auto; }
svg .open { fill: var(--paper); }
.legend { display: flex; flex-wrap: wrap; gap: 2px 22px; margin-bottom: 10px; font-size: .8125rem; }
.legend li { display: flex; gap: 7px; align-items: center; }
.legend svg { width: 18px; height: 18px; }
.stroke { flex: none; width: 22px; border-top: 2px solid var(--upper); }
.stroke.lower { border-top: 2px dashed var(--lower); }
.panels { display: grid; grid-template-columns: repeat(4, 1fr); gap: 14px; }
figcaption { font-size: .8125rem; font-weight: 600; }

.drawing { border: 1px solid var(--rule); border-radius: 10px; }
.drawing text { text-anchor: middle; dominant-baseline: central; pointer-events: none; }
.outline { fill: hsl(var(--hue) 65% 50%); stroke: hsl(var(--hue) 65% 50%); stroke-linejoin: round; stroke-linecap: round; opacity: .15; }
.edges { fill: none; stroke: var(--ink); stroke-opacity: .4; }
.edges.lost { stroke: var(--upper); stroke-opacity: .35; stroke-dasharray: 2 3; }
.edges.cut { stroke: var(--upper); stroke-opacity: 1; stroke-width: 3; }
.vertex { fill: var(--soft); stroke: var(--paper); }
.vertex.protected { fill: var(--lower); }
.vertex.removed { fill: var(--upper); }
.vertex path { stroke: #fff; stroke-width: 1.5; stroke-linecap: round; }
.letter { fill: hsl(var(--hue) 65% var(--shade)); font-size: 15px; font-weight: 700; }
.name { fill: var(--ink); font-size: 11px; stroke: var(--paper); stroke-width: 3; stroke-opacity: .8; stroke-linejoin: round; paint-order: stroke; }
.name.removed { fill: var(--removed); font-weight: 700; }
.roster { display: grid; grid-template-columns: repeat(auto-fill, minmax(190px, 1fr)); gap: 0 12px; margin-top: 10px; }
.roster [open] { grid-column: 1 / -1; }
.roster dl { margin: 0 0 10px 16px; font-size: .8125rem; }
.roster dt { margin: 4px 0 2px; color: var(--soft); }
.tag { display: inline-block; width: 1.6em; border-radius: 5px; text-align: center; background: hsl(var(--hue) 65% 50% / .2); }
.names { display: flex; flex-wrap: wrap; gap: 4px; }
.names li { padding: 1px 8px; border-radius: 5px; background: var(--panel); }
.names .more { margin: 0; background: none; font-size: inherit; }

.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 10px; border-bottom: 1px solid var(--rule); text-align: right; }
tr > :first-child, .text { text-align: left; }
.extra bdi { overflow-wrap: break-word; }
tbody th { width: 40%; font-weight: 600; }
.words :is(th, td) { text-align: left; vertical-align: top; }
td summary { padding: 0; }
td details .names { margin-top: 6px; }
tbody button { min-height: 24px; padding: 0; border: 0; background: none; color: inherit; font: inherit; text-align: left; cursor: pointer; }
tbody button::before { content: "▸\\a0" / ""; color: var(--lower); }
tbody [aria-expanded="true"]::before { content: "▾\\a0" / ""; }
.why td { padding: 10px 14px; border-left: 3px solid var(--lower); }
.why ol { margin: 6px 0; padding-left: 24px; }
.why :is(ol > li, p + p, dl) { margin-top: 6px; }
thead th { border-bottom-color: var(--soft); color: var(--soft); font-size: .8125rem; vertical-align: bottom; }
thead button { min-height: 24px; padding: 0; border: 0; background: none; color: inherit; font: inherit; text-align: inherit; cursor: pointer; }
thead button::after { content: "\\a0↕" / ""; opacity: .5; }
thead [aria-sort] { color: var(--ink); }
[aria-sort="ascending"] button::after { content: "\\a0↑" / ""; opacity: 1; }
[aria-sort="descending"] button::after { content: "\\a0↓" / ""; opacity: 1; }
.controls { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 16px; margin-bottom: 8px; font-size: .875rem; color: var(--soft); }
.controls p { width: 100%; }
label.controls { gap: 4px; margin: 0; }
#find, select, #all, #download { margin-left: 4px; padding: 5px 10px; border: 1px solid var(--soft); border-radius: 6px; background: var(--paper); color: var(--ink); font: inherit; }
#all, #download { cursor: pointer; }
#download { margin-left: auto; }
.about { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 4px 24px; font-size: .875rem; overflow-wrap: anywhere; }
.about dt { color: var(--soft); }

@media screen and (max-width: 640px) {
  body { padding: 24px 16px; }
  svg.wide { display: none; }
  svg.narrow { display: block; }
  .extra { display: none; }
  .facts { gap: 6px; }
  .facts div { padding: 8px 10px; }
  .panels { grid-template-columns: repeat(2, 1fr); }
  .facts dd { font-size: 1.125rem; }
  .verdict { font-size: 1rem; }
  .roster { grid-template-columns: repeat(auto-fill, minmax(160px, 1fr)); gap: 0 4px; }
  .roster summary { font-size: .8125rem; }
  table { font-size: .8125rem; }
  thead th { font-size: .75rem; }
  th, td { padding: 6px 4px; }
}
@page { margin: 16mm; }
@media print {
  html { font-size: 13px; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  body { max-width: none; padding: 0; }
  section { margin-top: 28px; }
  section:not(#policy), tr { break-inside: avoid; }
  h2, .lead { break-after: avoid; }
  #all, div.controls, section > details:not([open]) { display: none; }
  .scroll { overflow: visible; }
}
${CLIQUES.join("\n")}
`;
