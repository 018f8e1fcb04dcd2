import { List, Span } from "./memory";
import { FREE, KEPT, padded, REMOVED, Tableau } from "./tableau";

/** The room for copies grows in two steps, of which this is the first, in 32-bit words. */
const FIRST_WORDS = 1 << 22;

/**
 * The decisions that the tableau obeys, and copies of it along the path to them. A sibling then starts from its
 * parent's basis, and rounding errors build up only along one path of the tree.
 */
@unmanaged
export class Snapshots {
  /** Twice each variable, plus 1 if it is removed. */
  readonly decided: List = new List();
  private readonly words: List = new List();
  /** For each copy, where it starts in `words` and how many decisions it obeys. */
  private readonly marks: List = new List();

  constructor(private readonly tableau: Tableau) {}

  public decide(decision: i32): void {
    const tableau = this.tableau;
    this.decided.push(decision);
    tableau.fix(decision >> 1, decision & 1 ? REMOVED : KEPT);
  }

  /** Does nothing if there is no room for another copy. */
  public save(): void {
    const tableau = this.tableau;
    const start = this.words.length;
    const cells = padded(tableau.width);
    const length = 2 * (3 + cells + tableau.width + tableau.height * (cells + 2));
    // A path has no more copies than there are variables.
    const room = <i32>(
      min<f64>(
        tableau.host.tuning.tableauCopyWords,
        2.0 * tableau.variables.count * (padded(tableau.variables.count) + 2) * (tableau.mostLines + 2),
      )
    );
    if (start + length > room) return;
    // Growing by many steps would leave every earlier copy behind, and one large step has V8 collect garbage.
    this.words.reserve(start + length > FIRST_WORDS ? room : min(room, FIRST_WORDS));
    tableau.host.count(length, 0.3);
    this.words.length += length;
    this.marks.push(start);
    this.marks.push(this.decided.length);
    let copy = changetype<Span<f64>>(this.words.items.from(start));
    copy[0] = tableau.width;
    copy[1] = tableau.height;
    copy[2] = tableau.objective;
    copy.from(3).copy(tableau.reduced, cells);
    copy = copy.from(3 + cells);
    for (let j = 0; j < tableau.width; j++) copy[j] = 2 * tableau.columnVariable[j] + tableau.atUpper[j];
    copy = copy.from(tableau.width);
    for (let i = 0; i < tableau.height; i++, copy = copy.from(cells + 2)) {
      copy[0] = tableau.lineVariable[i];
      copy[1] = tableau.value[i];
      copy.from(2).copy(tableau.line(i), cells);
    }
  }

  private loadCopy(start: i32): void {
    const tableau = this.tableau;
    let copy = changetype<Span<f64>>(this.words.items.from(start));
    tableau.setShape(<i32>copy[0], <i32>copy[1], copy[2]);
    tableau.host.count(tableau.width * tableau.height, 0.6);
    const cells = padded(tableau.width);
    tableau.reduced.copy(copy.from(3), cells);
    copy = copy.from(3 + cells);
    for (let j = 0; j < tableau.width; j++) tableau.placeInColumn(<i32>copy[j] >> 1, j, (<i32>copy[j] & 1) != 0);
    copy = copy.from(tableau.width);
    for (let i = 0; i < tableau.height; i++, copy = copy.from(cells + 2)) {
      tableau.placeInLine(<i32>copy[0], i);
      tableau.value[i] = copy[1];
      tableau.line(i).copy(copy.from(2), cells);
    }
  }

  private dropLastCopy(): void {
    this.marks.length -= 2;
    this.words.length = this.marks.items[this.marks.length];
  }

  /** Goes back to the last copy that obeys at most `depth` decisions, or to an empty tableau, and returns their number. */
  public rewind(depth: i32): i32 {
    const tableau = this.tableau;
    while (this.marks.length > 0 && this.marks.items[this.marks.length - 1] > depth) this.dropLastCopy();
    const obeyed = this.marks.length > 0 ? this.marks.items[this.marks.length - 1] : 0;
    while (this.decided.length > obeyed) tableau.fixing[this.decided.items[--this.decided.length] >> 1] = FREE;
    tableau.clear();
    if (this.marks.length > 0) this.loadCopy(this.marks.items[this.marks.length - 2]);
    return obeyed;
  }
}
