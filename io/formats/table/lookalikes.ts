import type { Labels } from "../../../core/graph/labels.js";
import { counted, quoted } from "../../../core/wording.js";
import { TextTable } from "../../indexing/text-table.js";

/** A label without what typing varies: case, the width of letters, doubled spaces, a last stop, leading zeros. */
export function folded(label: string): string {
  const narrow = /[^ -~]/.test(label) ? label.normalize("NFKC").replace(/\p{Cf}/gu, "") : label;
  return narrow.toLowerCase().replace(/^0+(?=\d+$)| (?= )|\.0*$/g, "");
}

/** Labels are compared exactly, so a slip of the keyboard splits a vertex in two. This says where that may be so. */
export function describeLookalikes(labels: Labels): string[] {
  const seen = new TextTable();
  const firstWith: number[] = [];
  let example = "";
  let count = 0;
  for (let v = labels.numbers.length; v < labels.count; v++) {
    const label = labels.get(v);
    const key = folded(label);
    const index = seen.internText(key);
    const number = /^\d+$/.test(key) ? labels.indexOf(key) : -1;
    firstWith[index] ??= number < 0 ? v : number;
    if (firstWith[index] === v) continue;
    example ||= `${quoted(labels.get(firstWith[index]))} and ${quoted(label)}`;
    count++;
  }
  if (count === 0) return [];
  const others = count > 1 ? `, as are ${counted(count - 1, "more pair")}` : "";
  return [`The labels ${example} look alike but are different vertices${others}.`];
}
