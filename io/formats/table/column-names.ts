import { normalLabel, type Row } from "./cells.js";

export type Columns = readonly [number, number];

/** A wider row is not searched for the names of ends, which would take time quadratic in its width. */
const WIDEST_HEADER = 2000;

const THING = "(?:node|vertex|user|account|person|actor)";
const DETAIL = "(?:id|name|label|index)";

function endName(choices: string): RegExp {
  return new RegExp(`^(?:${THING}|${DETAIL})?(?:${choices})${THING}?${DETAIL}?$`);
}

/** Names for the two ends of an edge. Where a header has several pairs, the earliest here wins. */
const END_NAMES = [
  ["source|src", "target|tgt|trg|dst|dest|destination"],
  ["from", "to"],
  ["sender", "receiver|recipient"],
  ["origin", "dest|destination"],
  ["ego", "alter"],
  ["follower", "followee|followed|following"],
  ["caller", "callee"],
  ["citing", "cited"],
]
  .map((pair) => pair.map(endName))
  // Neo4j's. A bare "start" and "end" are more often times.
  .concat([[/^start(?:node(?:id)?|id)$/, /^end(?:node(?:id)?|id)$/]]);

/** What tables of two modes call their columns. */
const EVENT = /^(?:event|group|meeting|paper|film|movie|company|board|case)s?(?:id|name)?$/;
const PERSON_OR_PLACE = /^(?:person|people|name|member|actor|author|director|user|place)s?(?:id|name)?$/;

/** Such as "id_1" or "Protein B". These may also be labels, so they tell the columns but not that there is a header. */
const NUMBERED = /^([a-z]*?)(?:([1a])|[2b])(id|name)?$/;

const ATTRIBUTE =
  /^(?:|unnamed\d*|(?:edge|row)?(?:id|index|no|number)|(?:edge)?(?:weight|type|label|kind)s?|w|value|count|score|rating|sign|strength|distance|cost|amount|time|timestamp|ts|date|datetime|year|directed|relation|relationship|interaction|notes?|comments?)$/;

/** A name without its case, spaces and punctuation. */
export function plain(name: string): string {
  const lower = normalLabel(name).toLowerCase();
  return lower.replace(/[^\p{L}\p{N}]/gu, "");
}

function positions(names: readonly string[], test: (name: string) => boolean): number[] {
  return names.flatMap((name, index) => (test(name) ? [index] : []));
}

/** The columns whose plain names match. */
export const headed = (header: readonly string[], name: RegExp): number[] =>
  positions(header, (cell) => name.test(plain(cell)));

/** The columns that could be each end, if these cells hold a well-known pair such as Source and Target. */
function candidateEnds(cells: readonly string[]): number[][] | undefined {
  const pairs = cells.length > WIDEST_HEADER ? [] : END_NAMES.map((pair) => pair.map((name) => headed(cells, name)));
  return pairs.find((pair) => pair.every((found) => found.length > 0));
}

/** Whether these cells are surely a header. */
export function namesEnds(cells: readonly string[]): boolean {
  return candidateEnds(cells) !== undefined;
}

function numberedPairs(names: readonly string[]): Columns[] {
  if (names.length > WIDEST_HEADER) return [];
  const parts = names.map((name) => NUMBERED.exec(name));
  return parts.flatMap((one, first) => {
    if (!one?.[2]) return [];
    const second = names.indexOf(`${one[1]}${one[2] === "1" ? "2" : "b"}${one[3] ?? ""}`);
    return second < 0 ? [] : [[first, second] as const];
  });
}

/** Whether a row such as "node1, node2", "u, v" or "person, event" is a header: it is unless labels of its kind follow. */
export function namesKinds(cells: readonly string[], below: readonly Row[]): boolean {
  const names = cells.map(plain);
  const isUv = names[0] === "u" && names[1] === "v";
  const columns = numberedPairs(names)[0] ?? [0, 1];
  const stem = NUMBERED.exec(names[columns[0]])?.[1] ?? "";
  if (!isUv && (stem.length < 2 || numberedPairs(names).length === 0))
    return names.filter((name) => EVENT.test(name) || PERSON_OR_PLACE.test(name)).length > 1;
  const isAlike = (cell = ""): boolean => (isUv ? cell.length < 2 : plain(cell).startsWith(stem));
  return below.length > 0 && !below.some((row) => columns.some((column) => isAlike(row.cells[column])));
}

/** The two ends, if the header leaves no doubt about them. Of two modes, the people come first. */
export function endColumns(header: readonly string[], hasModes = false): Columns | undefined {
  const names = header.map(plain);
  const ends = candidateEnds(header);
  // Beside "Source" and "Target", "Source name" and "Target name" only describe the same vertices.
  const bare = ends?.map((found) => found.filter((at) => found.every((other) => names[other].includes(names[at]))));
  if (bare) return bare.every(({ length }) => length === 1) ? [bare[0][0], bare[1][0]] : undefined;
  const pairs = numberedPairs(names);
  if (pairs.length > 0) return pairs.length === 1 ? pairs[0] : undefined;
  const named = positions(header, (name) => name !== "");
  if (named.length === 2) return names.includes("weight") ? undefined : [named[0], named[1]];
  const others = positions(names, (name) => !ATTRIBUTE.test(name));
  // In "id, friend, year" the id may be either a row number or an end, and in "id, a, b" it is a row number.
  if (others.length === 2) return [others[0], others[1]];
  const events = others.slice(1).filter((at) => EVENT.test(names[at]));
  return hasModes && events.length === 1 && names[0] !== "id" ? [others[0], events[0]] : undefined;
}

/** The one column with this name, or −1. An exact match wins over one in another case or spelling. */
export function columnNamed(header: readonly string[], wanted: string): number {
  const exact = positions(header, (name) => name === wanted);
  const found = exact.length > 0 ? exact : positions(header, (name) => name !== "" && plain(name) === plain(wanted));
  return found.length === 1 ? found[0] : -1;
}
