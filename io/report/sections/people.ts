import { termsOf } from "../../../core/problems/terms.js";
import { type Markup, markup } from "../markup.js";
import type { PageData, View } from "../view/data.js";
import { columnsOf, leadOf, removedRows, rowOf } from "../view/table.js";
import { scrolling, section } from "./parts.js";

/** They need the page's script, which uncovers them. */
const CONTROLS = markup`<div class="controls" hidden>
  <p>Choose one to see why.</p>
  <label>Find <input id="find" type="search" placeholder="removed or kept" autocomplete="off"></label>
  <label><input id="with-kept" type="checkbox" autocomplete="off"> List those that are kept too</label>
  <button id="download" type="button">Download CSV</button>
  </div>`;

export function peopleSection(data: PageData, view: View): Markup {
  const columns = columnsOf(data);
  const head = columns.map(({ heading, kind }, i) => {
    const order = i === columns.length - 2 && markup` aria-sort="descending"`;
    return markup`<th scope="col" class="${kind}"${order}><button type="button">${heading}</button></th>`;
  });
  const rows = removedRows(data, view).map((row) => rowOf(row, columns));
  return section(
    "policy",
    "Who is removed, and why",
    markup`<span id="people-lead">${leadOf(data, view)}</span>`,
    CONTROLS,
    scrolling(
      `Removed ${termsOf(data.problem).many}`,
      markup`<table id="people"><thead><tr>${head}</tr></thead><tbody id="rows">${rows}</tbody></table>`,
    ),
    markup`<p class="more"><span id="shown" role="status"></span> <button id="all" type="button" hidden>Show all</button></p>`,
  );
}
