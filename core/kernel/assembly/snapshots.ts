import { vertices } from "./graph";
import { List, lists, Span } from "./memory";
import {
  atUpper,
  clearTableau,
  columnVariable,
  FREE,
  fixInTableau,
  fixing,
  height,
  KEPT,
  line,
  lineVariable,
  mostLines,
  norm,
  objective,
  placeInColumn,
  placeInLine,
  REMOVED,
  reduced,
  setShape,
  value,
  width,
} from "./tableau";

// The decisions that the tableau obeys, and copies of it along the path to them. A sibling then starts from its
// parent's basis, and rounding errors build up only along one path of the tree.

/** In 32-bit words. Deeper nodes get no copy, and start from an ancestor's. */
const MOST_WORDS = 1 << 25;
const FIRST_WORDS = 1 << 22;

/** Twice each vertex, plus 1 if it is removed. */
export const decided: List = lists(1);
const words = lists(1);
/** For each copy, where it starts in `words` and how many decisions it obeys. */
const marks = lists(1);

export function decide(decision: i32): void {
  decided.push(decision);
  fixInTableau(decision >> 1, decision & 1 ? REMOVED : KEPT);
}

/** False if there is no room for another copy. */
export function saveTableau(): bool {
  const start = words.length;
  const length = 2 * (3 + 2 * width + height * (width + 3));
  // A path has no more copies than the graph has vertices.
  const room = <i32>min<f64>(MOST_WORDS, 2.0 * vertices * (vertices + 3) * (mostLines + 2));
  if (start + length > room) return false;
  // Growing by many steps would leave every earlier copy behind, and one large step has V8 collect garbage.
  words.reserve(start + length > FIRST_WORDS ? room : min(room, FIRST_WORDS));
  words.length += length;
  marks.push(start);
  marks.push(decided.length);
  let copy = changetype<Span<f64>>(words.items.from(start));
  copy[0] = width;
  copy[1] = height;
  copy[2] = objective;
  copy.from(3).copy(reduced, width);
  copy = copy.from(3 + width);
  for (let j = 0; j < width; j++) copy[j] = 2 * columnVariable[j] + atUpper[j];
  copy = copy.from(width);
  for (let i = 0; i < height; i++, copy = copy.from(width + 3)) {
    copy[0] = lineVariable[i];
    copy[1] = value[i];
    copy[2] = norm[i];
    copy.from(3).copy(line(i), width);
  }
  return true;
}

function loadCopy(start: i32): void {
  let copy = changetype<Span<f64>>(words.items.from(start));
  setShape(<i32>copy[0], <i32>copy[1], copy[2]);
  reduced.copy(copy.from(3), width);
  reduced[width] = 0;
  copy = copy.from(3 + width);
  for (let j = 0; j < width; j++) placeInColumn(<i32>copy[j] >> 1, j, (<i32>copy[j] & 1) != 0);
  copy = copy.from(width);
  for (let i = 0; i < height; i++, copy = copy.from(width + 3)) {
    placeInLine(<i32>copy[0], i);
    value[i] = copy[1];
    norm[i] = copy[2];
    line(i).copy(copy.from(3), width);
    line(i)[width] = 0;
  }
}

export function dropLastCopy(): void {
  marks.length -= 2;
  words.length = marks.items[marks.length];
}

/** Goes back to the last copy that obeys at most `depth` decisions, or to an empty tableau, and returns their number. */
export function rewindTableau(depth: i32): i32 {
  while (marks.length > 0 && marks.items[marks.length - 1] > depth) dropLastCopy();
  const obeyed = marks.length > 0 ? marks.items[marks.length - 1] : 0;
  while (decided.length > obeyed) fixing[decided.items[--decided.length] >> 1] = FREE;
  clearTableau();
  if (marks.length > 0) loadCopy(marks.items[marks.length - 2]);
  return obeyed;
}
