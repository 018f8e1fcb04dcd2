import { termsOf } from "../../../core/problems/terms.js";
import { grouped } from "../../../core/wording.js";
import { type Content, type Markup, markup } from "../markup.js";
import { atLeast, type Count, type Fate, nameOf, type PageData, type Person, type Removal, type View } from "./data.js";
import { called, isolated } from "./names.js";

const MOST_ATTRIBUTES = 3;

/** A person, under one policy. */
export interface Row {
  readonly place: number;
  readonly person: Person;
  readonly fate: Fate;
  readonly removal?: Removal;
}

export interface Column {
  readonly heading: string;
  /** Its class. An `extra` column is text that a phone has no room for. */
  readonly kind: "text" | "text extra" | "number";
  /** What it is sorted by. */
  key(row: Row): string | number;
  content(row: Row): Content;
}

export function countText(count: Count): string {
  return count === -1 ? "–" : `${grouped(atLeast(count))}${count < 0 ? "+" : ""}`;
}

export function attributeOf(person: Person, index: number): string {
  return (person[4 + index] as string | undefined) ?? "";
}

export function columnsOf({ hasCosts, attributes, problem, weights }: PageData): Column[] {
  const ofEdges = problem === "edges";
  const numeric = (heading: string, value: (row: Row) => number): Column => ({
    heading,
    kind: "number",
    key: value,
    content: (row) => (value(row) > 0 || heading === "Links" ? grouped(value(row)) : "–"),
  });
  const count = (heading: string, at: 1 | 2, otherwise: (row: Row) => string): Column => ({
    heading,
    kind: "number",
    key: ({ removal }) => (removal ? atLeast(removal[at]) : -1),
    content: (row) => (row.removal ? countText(row.removal[at]) : otherwise(row)),
  });
  return [
    { heading: "Who", kind: "text", key: ({ person }) => nameOf(person), content: ({ person }) => called(person) },
    ...attributes.slice(0, ofEdges ? 0 : MOST_ATTRIBUTES).map(
      (heading, i): Column => ({
        heading,
        kind: "text extra",
        key: ({ person }) => attributeOf(person, i),
        content: ({ person }) => isolated(attributeOf(person, i)),
      }),
    ),
    ...(hasCosts ? [numeric("Cost", ({ person }) => person[2] ?? 1)] : []),
    ...(weights ? [numeric("Weight", ({ place }) => weights[place])] : []),
    ...(ofEdges ? [] : [numeric("Links", ({ person }) => person[1])]),
    count("Large groups", 1, () => ""),
    count("Groups if kept", 2, ({ fate }) => fate),
  ];
}

export function removedRows({ people }: PageData, { removals }: View): Row[] {
  return removals.map((removal) => ({ place: removal[0], person: people[removal[0]], fate: "removed", removal }));
}

/** Cells are left unclosed, as HTML allows, which saves a quarter of a long table's size. Only a script can open a row. */
export function rowOf(row: Row, [first, ...others]: readonly Column[], isOpen?: boolean): Markup {
  const who =
    isOpen === undefined
      ? first.content(row)
      : markup`<button type="button" data-place="${row.place}" aria-expanded="${`${isOpen}`}">${first.content(row)}</button>`;
  const cells = others.map(
    ({ kind, content }) => markup`<td${kind !== "number" && markup` class="${kind}"`}>${content(row)}`,
  );
  return markup`<tr><th scope="row">${who}${cells}`;
}

/** What the cliques are like that giving back one removal would leave. */
export function justAbove(problem: PageData["problem"], level: number): string {
  return problem === "weights" ? `heavier than ${grouped(level)}` : `of ${grouped(level + 1)}`;
}

export function leadOf({ problem }: PageData, { size, level, removals }: View): Content {
  if (size === 0) return `No ${termsOf(problem).one} is removed.`;
  const cut =
    size > removals.length &&
    markup` <strong>The table has the ${problem === "edges" ? `first ${grouped(removals.length)}` : `${grouped(removals.length)} with the most links`}. --export lists all.</strong>`;
  const large = markup`<em>Large groups</em> counts the cliques ${problem === "weights" ? "heavier" : "of more"} than ${grouped(level)} that ${problem === "edges" ? "an edge" : "someone"} is in, leaving out those that lie inside a larger one.`;
  return markup`${large} <em>Groups if kept</em> counts the cliques ${justAbove(problem, level)} that would be left if only that one stayed. A count with + is a minimum.${cut}`;
}
