import { Allowance } from "./allowance";
import {
  assign,
  Bits,
  bit,
  contains,
  count,
  countCommon,
  EvenWords,
  erase,
  FourWords,
  firstCommon,
  insert,
  intersect,
  isEmpty,
  lowest,
  OneWord,
  subtract,
  TwoWords,
  takeColour,
  unite,
  widthOf,
  wordsFor,
} from "./bits";
import { Host } from "./host";
import { Span, span, unset } from "./memory";

/** The row length that the search is compiled for. */
export function paddedWords(size: i32): i32 {
  const exact = wordsFor(size);
  return exact <= 1 ? 1 : (exact + 1) & ~1;
}

/**
 * The exact search on one bit matrix. To find `need` more vertices, it splits the candidates into a
 * pruned set, shown to hold no clique of that size, and a branching set. The pruned set starts as
 * need − 1 colour classes and then absorbs vertices by the infra-chromatic bound.
 */
@unmanaged
export class Imcq {
  /** The vertices of the clique after a search that succeeded, and of the path after one that was suspended. */
  readonly chosen: Span<i32> = span<i32>(this.depths);
  /** How many vertices the deepest unfinished node of a suspended search still needed. */
  suspendedNeed: i32 = 0;
  words: i32 = 0;
  private matrix: Bits = unset<u64>();
  /** For each depth, the candidates (which become the pruned set) and the branching set. */
  private readonly stack: Bits = span<u64>(2 * this.depths * this.mostWords);
  private readonly colours: Bits = span<u64>(this.depths * this.mostWords);
  /** For each colour class, vertices that have no neighbour in it. */
  private readonly strangers: Bits = span<u64>(this.depths * this.mostWords);
  private readonly open: Bits = span<u64>(this.mostWords);
  /** The colour classes that no conflict has used yet. */
  private readonly unused: Span<i32> = span<i32>(this.depths);
  private unusedCount: i32 = 0;
  /** What propagation had left before each forced vertex. */
  private readonly trail: Bits = span<u64>(this.depths * this.mostWords);
  private readonly forced: Span<i32> = span<i32>(this.depths);
  /** The vertices of the classes blamed for a conflict. */
  private readonly excluded: Bits = span<u64>(this.mostWords);
  /** Marks the classes that the current group has involved. */
  private readonly spent: Span<u8> = span<u8>(this.depths);
  private readonly untried: Bits = span<u64>(this.mostWords);

  constructor(
    private readonly host: Host,
    private readonly allowance: Allowance,
    private readonly depths: i32,
    private readonly mostWords: i32,
  ) {}

  /** After a suspended search: the candidates of a node on its path that are settled, the path's own included. */
  prunedAt(depth: i32): Bits {
    return this.stack.from(2 * depth * this.words);
  }

  branchesAt(depth: i32): Bits {
    return this.prunedAt(depth).from(this.words);
  }

  private rowOf<W>(v: i32): Bits {
    return this.matrix.from(v * widthOf<W>(this.words));
  }

  private colourAt<W>(position: i32): Bits {
    return this.colours.from(this.unused[position] * widthOf<W>(this.words));
  }

  /** Marks as spent the class that propagation emptied, and each of the `units` before it that helped to empty it. */
  private blame<W>(emptied: i32, units: i32): void {
    const width = widthOf<W>(this.words);
    const excluded = this.excluded;
    assign<W>(excluded, this.colourAt<W>(emptied), this.words);
    this.spent[this.unused[emptied]] = 1;
    for (let unit = units - 1; unit >= 0; unit--) {
      const before = this.trail.from(unit * width);
      const row = this.rowOf<W>(this.forced[unit]);
      let blamed: u64 = 0;
      for (let w = 0; w < width; w++) blamed |= excluded[w] & before[w] & ~row[w];
      if (blamed == 0) continue;
      const colour = this.colourAt<W>(unit);
      for (let w = 0; w < width; w++) excluded[w] |= colour[w];
      this.spent[this.unused[unit]] = 1;
    }
  }

  /**
   * Supposes v is in the clique and follows the classes that are left with a single vertex.
   * If one is left with none, no clique takes v and a vertex of each class involved.
   */
  private refutes<W>(v: i32): bool {
    const width = widthOf<W>(this.words);
    const classes = this.unusedCount;
    const order = this.unused;
    const sets = this.colours;
    let left = this.trail;
    assign<W>(left, this.rowOf<W>(v), this.words);
    let units = 0;
    let quiet = 0;
    for (let position = 0; quiet < classes - units; position++) {
      if (position >= classes) position = units;
      const colour = sets.from(order[position] * width);
      const choices = countCommon<W>(colour, left, this.words);
      if (choices > 1) {
        quiet++;
        continue;
      }
      if (choices == 0) {
        this.blame<W>(position, units);
        return true;
      }
      const u = firstCommon<W>(colour, left, this.words);
      const index = order[position];
      order[position] = order[units];
      order[units] = index;
      this.forced[units++] = u;
      intersect<W>(left.from(width), left, this.rowOf<W>(u), this.words);
      left = left.from(width);
      quiet = 0;
    }
    return false;
  }

  private retireSpent(): void {
    const classes = this.unusedCount;
    const order = this.unused;
    const marks = this.spent;
    let kept = 0;
    for (let position = 0; position < classes; position++) {
      const index = order[position];
      order[kept] = index;
      kept += 1 - marks[index];
      marks[index] = 0;
    }
    this.unusedCount = kept;
  }

  /**
   * The infra-chromatic bound. A clique that takes a refuted vertex misses one of the classes involved, so the
   * vertex joins the pruned set at no cost. A class serves one group of refuted vertices only. A group is
   * independent: a clique takes at most one of it.
   */
  private absorb<W>(branching: Bits): void {
    const open = this.open;
    const untried = this.untried;
    assign<W>(untried, branching, this.words);
    while (this.unusedCount > 1) {
      assign<W>(open, untried, this.words);
      let grouped = false;
      for (let v = firstCommon<W>(open, untried, this.words); v >= 0; v = firstCommon<W>(open, untried, this.words)) {
        erase(untried, v);
        if (!this.refutes<W>(v)) continue;
        erase(branching, v);
        subtract<W>(open, open, this.rowOf<W>(v), this.words);
        grouped = true;
      }
      if (!grouped) return;
      this.retireSpent();
    }
  }

  /** Moves u from class c to a later one, if that makes room in c for some of the branching vertices. */
  private makeRoom<W>(u: i32, c: i32, classes: i32, branching: Bits): void {
    const width = widthOf<W>(this.words);
    const colour = this.colours.from(c * width);
    const fitting = this.open;
    assign<W>(fitting, branching, this.words);
    for (let w = 0; w < width; w++) {
      for (let bits = colour[w] & ~(w == u >> 6 ? bit(u) : 0); bits != 0; bits &= bits - 1) {
        subtract<W>(fitting, fitting, this.rowOf<W>(lowest(bits, w)), this.words);
      }
      if (isEmpty<W>(fitting, this.words)) return;
    }
    let later = c + 1;
    while (later < classes && !contains(this.strangers.from(later * width), u)) later++;
    if (later == classes) return;
    erase(colour, u);
    insert(this.colours.from(later * width), u);
    subtract<W>(this.strangers.from(later * width), this.strangers.from(later * width), this.rowOf<W>(u), this.words);
    for (
      let v = firstCommon<W>(fitting, branching, this.words);
      v >= 0;
      v = firstCommon<W>(fitting, branching, this.words)
    ) {
      erase(branching, v);
      insert(colour, v);
      subtract<W>(fitting, fitting, this.rowOf<W>(v), this.words);
      subtract<W>(this.strangers.from(c * width), this.strangers.from(c * width), this.rowOf<W>(v), this.words);
    }
  }

  /** Few coloured vertices would fit a later class as well, so it starts from those, and not from the branching ones. */
  private recolour<W>(branching: Bits, classes: i32): void {
    const width = widthOf<W>(this.words);
    const movable = this.untried;
    assign<W>(movable, this.strangers.from((classes - 1) * width), this.words);
    for (let c = classes - 2; c >= 0; c--) {
      const colour = this.colours.from(c * width);
      for (let w = 0; w < width; w++) {
        for (let bits = colour[w] & movable[w]; bits != 0; bits &= bits - 1) {
          this.makeRoom<W>(lowest(bits, w), c, classes, branching);
        }
      }
      unite<W>(movable, movable, this.strangers.from(c * width), this.words);
    }
  }

  /** Leaves in `branching` vertices of which every clique of `need` candidates holds one. False if there are none. */
  private partition<W>(candidates: Bits, branching: Bits, need: i32): bool {
    const width = widthOf<W>(this.words);
    const classes = need - 1;
    const matrix = this.matrix;
    const colours = this.colours;
    const strangers = this.strangers;
    const unused = this.unused;
    this.host.count(need * (width + 2), 12);
    assign<W>(branching, candidates, this.words);
    for (let c = 0; c < classes; c++) {
      if (!takeColour<W>(matrix, branching, colours.from(c * width), strangers.from(c * width), this.words))
        return false;
      unused[c] = c;
    }
    this.unusedCount = classes;
    if (classes < 2) return true;
    if (isEmpty<W>(branching, this.words)) return false;
    if (classes >= this.host.tuning.leastClassesToRecolour) this.recolour<W>(branching, classes);
    this.absorb<W>(branching);
    return true;
  }

  private expand<W>(candidates: Bits, need: i32): bool {
    const width = widthOf<W>(this.words);
    const branching = candidates.from(width);
    const allowance = this.allowance;
    const entered = allowance.nodes;
    if (!allowance.spend(1) || !this.partition<W>(candidates, branching, need)) return false;
    const pruned = candidates;
    const child = branching.from(width);
    for (let w = 0; w < width; w++) pruned[w] &= ~branching[w];
    for (let w = 0; w < width; w++) {
      for (let bits = branching[w]; bits != 0; bits &= bits - 1) {
        const v = lowest(bits, w);
        intersect<W>(child, pruned, this.rowOf<W>(v), this.words);
        if (need == 1 || (count<W>(child, this.words) >= need - 1 && this.expand<W>(child, need - 1))) {
          this.chosen[need - 1] = v;
          return true;
        }
        pruned[w] |= bit(v);
        if (allowance.suspends(entered)) this.suspendedNeed = need;
        if (!allowance.exhausted()) continue;
        this.chosen[need - 1] = v;
        return false;
      }
    }
    return false;
  }

  /** Looks for a clique of `need` ≥ 1 of the `candidates`. `rowWords` comes from `paddedWords`. */
  search(rows: Bits, rowWords: i32, candidates: Bits, need: i32): bool {
    this.matrix = rows;
    this.words = rowWords;
    for (let w = 0; w < this.words; w++) this.stack[w] = candidates[w];
    if (this.words == 1) return this.expand<OneWord>(this.stack, need);
    if (this.words == 2) return this.expand<TwoWords>(this.stack, need);
    if (this.words == 4) return this.expand<FourWords>(this.stack, need);
    return this.expand<EvenWords>(this.stack, need);
  }
}
