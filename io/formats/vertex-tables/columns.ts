import { isNumber, type Row } from "../table/cells.js";
import { plain } from "../table/column-names.js";
import type { VertexFinder } from "./finder.js";

const LABEL_NAME =
  /^(?=.)(?:protect(?:ed)?)?(?:nodes?|vertex|vertices|users?|accounts?|persons?|people|actors?|members?)?(?:labels?|ids?|names?)?$/;
const COST_NAME = /^(?:removal|vertex|node)?(?:costs?|prices?)$/;
/** These are the cost only where no column says so more plainly. */
const VALUE_NAME = /^(?:weight|value)s?$/;

function headed(header: readonly string[], pattern: RegExp): number[] {
  return header.flatMap((name, column) => (pattern.test(plain(name)) ? [column] : []));
}

export function isKnownHeader(cells: readonly string[], hasCosts: boolean): boolean {
  const names = hasCosts ? [LABEL_NAME, COST_NAME, VALUE_NAME] : [LABEL_NAME];
  const isWide = cells.length >= (hasCosts ? 2 : 1);
  return isWide && !cells.some(isNumber) && names.some((pattern) => headed(cells, pattern).length > 0);
}

/** Of such columns as "Id" and "Name", those that the graph knows, or one of them if they all agree. */
function knownColumns(candidates: number[], data: readonly Row[], finder: VertexFinder): number[] {
  const verticesIn = (column: number): number[] => data.map(({ cells }) => finder.find(cells[column] ?? ""));
  const known = candidates.filter((column) => verticesIn(column).some((v) => v >= 0));
  const agree = new Set(known.map((column) => verticesIn(column).join())).size <= 1;
  return agree ? [...known, ...candidates].slice(0, 1) : known;
}

/** The label's column and then the cost's, if the header leaves no doubt. An unnamed one must be all that is left. */
export function headedColumns(
  header: readonly string[],
  data: readonly Row[],
  hasCosts: boolean,
  finder: VertexFinder,
): number[] | undefined {
  const labels = knownColumns(headed(header, LABEL_NAME), data, finder);
  const costs = [COST_NAME, VALUE_NAME].map((name) => headed(header, name)).find((found) => found.length > 0) ?? [];
  const named = hasCosts ? [labels, costs] : [labels];
  if (named.some((found) => found.length > 1)) return undefined;
  const used = header.flatMap((_, column) => (data.some(({ cells }) => cells[column]) ? [column] : []));
  const spare = used.filter((column) => !named.flat().includes(column));
  const unnamed = named.filter((found) => found.length === 0).length;
  if (unnamed > 0 && spare.length !== unnamed) return undefined;
  return named.map((found) => found[0] ?? spare.shift());
}
