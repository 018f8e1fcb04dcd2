import { termsOf } from "../../../core/problems/terms.js";
import { grouped } from "../../../core/wording.js";
import { asText, asValue, forSpreadsheets, toCsv } from "../csv.js";
import { type Markup, markup } from "../markup.js";
import { fatesIn, type PageData, type View } from "../view/data.js";
import { PeopleSearch } from "../view/search.js";
import { attributeOf, type Column, columnsOf, countText, leadOf, type Row, removedRows, rowOf } from "../view/table.js";
import { whyOf } from "../view/why.js";
import { byId, fill } from "./elements.js";

const FIRST_ROWS = 25;
/** More would make the page stall. */
const ROWS_AT_ONCE = 20_000;

/** Sorts, searches, opens and downloads the table of people. */
export class PeopleTable {
  private view: View;
  private readonly columns: Column[];
  private readonly headings = [...document.querySelectorAll<HTMLTableCellElement>("#people thead th")];
  private readonly find = byId<HTMLInputElement>("find");
  private readonly withKept = byId<HTMLInputElement>("with-kept");
  private readonly collator = new Intl.Collator("en", { numeric: true });
  private readonly bystanders: ReadonlySet<number>;
  private search: PeopleSearch | undefined;
  private order: { column: Column; sign: 1 | -1 } | undefined;
  private limit = FIRST_ROWS;
  private opened: number | undefined;

  constructor(private readonly data: PageData) {
    this.view = data.views[0];
    this.columns = columnsOf(data);
    this.bystanders = new Set(data.bystanders);
    for (const heading of this.headings) heading.addEventListener("click", () => this.sortBy(heading));
    for (const control of [this.find, this.withKept]) control.addEventListener("input", () => this.draw());
    byId("rows").addEventListener("click", ({ target }) =>
      this.toggle((target as Element).closest("button")?.dataset.place),
    );
    byId("download").addEventListener("click", () => this.download());
    byId("all").addEventListener("click", () => {
      this.limit += ROWS_AT_ONCE;
      this.draw();
      byId("people").parentElement?.focus({ preventScroll: true });
    });
  }

  show(view: View): void {
    this.view = view;
    fill("people-lead", leadOf(this.data, view));
    this.draw();
  }

  private rows(withKept: boolean): Row[] {
    const { data, view, order, collator } = this;
    const fateOf = fatesIn(data, view);
    const everyone = withKept ? data.people.map((person, place) => ({ place, person, fate: fateOf(place) })) : [];
    const rows = [
      ...removedRows(data, view),
      ...everyone.filter(({ place, fate }) => fate !== "removed" && !this.bystanders.has(place)),
    ];
    if (!order) return rows;
    const { column, sign } = order;
    return rows.sort((a, b) => {
      const [x, y] = [column.key(a), column.key(b)];
      return sign * (typeof x === "number" ? x - Number(y) : collator.compare(x, String(y)));
    });
  }

  private matches(query: string): Row[] {
    this.search ??= new PeopleSearch(this.data.people);
    const ranks = this.search.ranks(query);
    return this.rows(true)
      .filter(({ place }) => ranks[place] < Infinity)
      .sort((a, b) => ranks[a.place] - ranks[b.place]);
  }

  private draw(): void {
    const { data, view, columns, limit } = this;
    const query = this.find.value.trim();
    const rows = query === "" ? this.rows(this.withKept.checked) : this.matches(query);
    const why = (row: Row): Markup => markup`<tr class="why"><td colspan="${columns.length}">${whyOf(data, view, row)}`;
    fill(
      "rows",
      rows
        .slice(0, limit)
        .map((row) => [rowOf(row, columns, row.place === this.opened), row.place === this.opened && why(row)]),
    );
    const listed = data.people.length - data.bystanders.length;
    const isPartial = listed < data.variables && (query !== "" || this.withKept.checked);
    const partial = isPartial
      ? ` This page lists ${grouped(listed)} of the graph's ${termsOf(data.problem).count(data.variables)}.`
      : "";
    const found = query === "" ? "" : `Found ${grouped(rows.length)}.`;
    byId("shown").textContent =
      (rows.length > limit ? `Showing ${grouped(limit)} of ${grouped(rows.length)}.` : found) + partial;
    byId("all").hidden = rows.length <= limit;
    byId("all").textContent = rows.length > limit + ROWS_AT_ONCE ? "Show more" : "Show all";
  }

  private toggle(place: string | undefined): void {
    if (place === undefined) return;
    this.opened = this.opened === Number(place) ? undefined : Number(place);
    this.draw();
    document.querySelector<HTMLElement>(`#rows [data-place="${place}"]`)?.focus({ preventScroll: true });
  }

  private sortBy(heading: HTMLTableCellElement): void {
    const column = this.columns[heading.cellIndex];
    const before = heading.getAttribute("aria-sort");
    const ascending = before ? before === "descending" : column.kind !== "number";
    for (const other of this.headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
    this.order = { column, sign: ascending ? 1 : -1 };
    this.draw();
  }

  /** Every row, whatever is on show or searched for. */
  private download(): void {
    const { attributes, title, weights, problem } = this.data;
    const header = [
      "label",
      "name",
      "removed",
      "protected",
      "cost",
      "links",
      "large groups",
      "groups if kept",
      ...(weights ? ["weight"] : []),
      ...attributes,
    ];
    const lines = this.rows(this.withKept.checked).map(({ place, person, fate, removal }) => {
      const [label, degree, cost = 1, name = ""] = person;
      const counts = ([1, 2] as const).map((at) =>
        removal && removal[at] !== -1 ? countText(removal[at]).replaceAll(",", "") : "",
      );
      const others = [
        ...(weights ? [weights[place]] : []),
        ...attributes.map((_, i) => (problem === "edges" ? asText : asValue)(attributeOf(person, i))),
      ];
      return [
        asText(label),
        asText(name),
        fate === "removed",
        cost === 0,
        cost || "",
        problem === "edges" ? "" : degree,
        ...counts,
        ...others,
      ];
    });
    const href = URL.createObjectURL(new Blob([forSpreadsheets(toCsv([header, ...lines]))], { type: "text/csv" }));
    const budget = this.data.views.length > 1 ? `-budget-${this.view.key}` : "";
    Object.assign(document.createElement("a"), {
      href,
      download: `${title.replace(/\..*/, "")}-policy${budget}.csv`,
    }).click();
  }
}
