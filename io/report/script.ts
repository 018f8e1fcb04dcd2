/** Sorts and filters the policy's table in the browser. It holds no data, and the page reads well without it. */
export const SCRIPT = `
"use strict";
const table = document.querySelector("#policy table");
if (table) {
  const FIRST_ROWS = 25;
  const [find, point, shown, all] = ["find", "point", "shown", "all"].map((id) => document.getElementById(id));
  const headings = [...table.tHead.rows[0].cells];
  const original = [...table.tBodies[0].rows];
  const collator = new Intl.Collator("en", { numeric: true });
  let rows = original;
  let limit = FIRST_ROWS;

  const isRemovedAt = (row, index) =>
    row.lastElementChild.dataset.points.split(" ").some((stretch) => {
      const [first, last] = stretch.split(",").map(Number);
      return first <= index && index <= last;
    });

  const show = () => {
    const wanted = find.value.trim().toLowerCase();
    const isWanted = (text) => text.textContent.toLowerCase().includes(wanted);
    let count = 0;
    for (const row of rows) {
      const named = wanted === "" || [...row.querySelectorAll("bdi")].some(isWanted);
      const matches = named && (!point?.value || isRemovedAt(row, Number(point.value)));
      row.hidden = !matches || ++count > limit;
    }
    const [visible, matching, total] = [Math.min(count, limit), count, rows.length].map((n) => n.toLocaleString("en"));
    if (count > limit) shown.textContent = "Showing " + visible + " of " + matching + ".";
    else shown.textContent = count < rows.length ? "Showing " + matching + " of " + total + "." : "";
    all.hidden = count <= limit;
  };

  const sortBy = (heading) => {
    const isText = heading.classList.contains("text");
    const before = heading.getAttribute("aria-sort");
    const ascending = before ? before === "descending" : isText;
    const keyOf = ({ dataset, textContent }) =>
      isText ? textContent : Number(dataset.value ?? textContent.replaceAll(",", ""));
    const compare = isText ? collator.compare : (a, b) => a - b;
    rows = original
      .map((row) => ({ row, key: keyOf(row.cells[heading.cellIndex]) }))
      .sort((a, b) => (ascending ? 1 : -1) * compare(a.key, b.key))
      .map(({ row }) => row);
    for (const other of headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
    table.tBodies[0].replaceChildren();
    for (const row of rows) table.tBodies[0].append(row);
    show();
  };

  for (const heading of headings) heading.addEventListener("click", () => sortBy(heading));
  for (const control of [find, point]) control?.addEventListener("input", show);
  all.addEventListener("click", () => {
    limit = Infinity;
    show();
    table.parentElement.focus({ preventScroll: true });
  });
  document.querySelector(".controls").hidden = !point && rows.length <= 10;
  show();
}
`;
