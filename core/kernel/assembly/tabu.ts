import { AnyWords, Bits, bit, countCommon, erase, fill, insert, lowest, subtract, wordsFor } from "./bits";
import { Cover } from "./cover";
import { Found } from "./found";
import { Gains } from "./gains";
import { Graph } from "./graph";
import { Host, shouldStop } from "./host";
import { List, listAt, lists, Span, span, unset } from "./memory";
import { Random } from "./random";
import { Rows } from "./rows";
import { ABSENT, Presence } from "./variables";

const STEPS_BETWEEN_POLLS = 4096;
/** Taken off the gain of a member, and of a vertex that is absent or resting. No clique weighs as much. */
const BARRED: i16 = 1 << 14;
/** The weight of a whole vertex, where the cliques are small enough. */
const FINEST_UNIT = 256;

/**
 * Tabu search for cliques of high presence in a dense core. Each step brings in the vertex that gains most, and drops
 * its strangers: the members that it is no neighbour of. A gain is the vertex's weight less theirs. Weights are
 * rounded, and only choose the step.
 */
@unmanaged
export class Tabu {
  private readonly host: Host = this.found.host;
  private readonly graph: Graph = this.found.graph;
  private readonly random: Random = new Random(this.host.seed);
  /** The vertices that were dropped, by the step at which they may enter again, in a ring that outlasts any rest. */
  private readonly ringMask: i32 = <i32>(u32.MAX_VALUE >> clz(2 * this.host.tuning.tabuTenure));
  private readonly resting: List = lists(this.ringMask + 1);
  /** Known cliques to start from, the likeliest last. */
  private readonly seeds: List = new List();
  private presence: Presence = unset<f32>();
  private size: i32 = 0;
  private words: i32 = 0;
  private capacity: i32 = 0;
  private unit: i16 = 0;
  /** Row v has a bit for each other vertex that is no neighbour of v. */
  private strangers: Bits = unset<u64>();
  private members: Bits = unset<u64>();
  private candidates: Bits = unset<u64>();
  private weight: Span<i16> = unset<i16>();
  private gains: Gains = new Gains(0);
  private memberCount: i32 = 0;
  private sum: f32 = 0;
  private largestGain: i16 = 0;
  private step: i32 = 0;

  public constructor(private readonly found: Found) {}

  private strangersOf(v: i32): Bits {
    return this.strangers.from(v * this.words);
  }

  private prepare(end: i32): void {
    this.size = end;
    this.words = wordsFor(end);
    this.unit = <i16>min(FINEST_UNIT, <i32>BARRED / (this.graph.degeneracy + 4));
    if (end > this.capacity) {
      this.capacity = 128 * this.words;
      this.strangers = span<u64>(this.capacity * 2 * this.words);
      this.members = span<u64>(2 * this.words);
      this.candidates = span<u64>(2 * this.words);
      this.weight = span<i16>(this.capacity);
      this.gains = new Gains(this.capacity);
    }
    for (let v = 0; v < this.size; v++) {
      this.host.count(this.graph.innerDegree[v], 4);
      fill(this.strangersOf(v), this.size, this.words);
      erase(this.strangersOf(v), v);
      for (let i = 0; i < this.graph.innerDegree[v]; i++) {
        erase(this.strangersOf(v), this.graph.neighboursOf(v)[i]);
        erase(this.strangersOf(this.graph.neighboursOf(v)[i]), v);
      }
    }
  }

  /** Updates the gains for a vertex that enters and one that leaves. Either may be −1. */
  private exchange(entering: i32, leaving: i32): void {
    const loss = entering < 0 ? <i16>0 : this.weight[entering];
    const win = leaving < 0 ? <i16>0 : this.weight[leaving];
    this.host.count(this.words + 5, 10);
    this.largestGain = this.gains.shift(
      this.size,
      this.strangersOf(max(0, entering)),
      loss,
      this.strangersOf(max(0, leaving)),
      win,
    );
  }

  private endRests(): void {
    const due = listAt(this.resting, this.step & this.ringMask);
    for (let i = 0; i < due.length; i++) this.gains.gain[due.items[i]] += BARRED;
    due.length = 0;
  }

  /** The vertex must not be barred. */
  private bringIn(v: i32): void {
    const tenure = this.host.tuning.tabuTenure;
    const apart = this.strangersOf(v);
    let dropped = -1;
    for (let w = 0; w < this.words; w++) {
      for (let bits = this.members[w] & apart[w]; bits != 0; bits &= bits - 1) {
        if (dropped >= 0) this.exchange(-1, dropped);
        dropped = lowest(bits, w);
        erase(this.members, dropped);
        this.memberCount--;
        this.sum -= this.presence[dropped];
        listAt(this.resting, (this.step + tenure + this.random.below(tenure)) & this.ringMask).push(dropped);
      }
    }
    insert(this.members, v);
    this.memberCount++;
    this.sum += this.presence[v];
    this.gains.gain[v] -= BARRED;
    this.exchange(v, dropped);
  }

  private emptyClique(): void {
    for (let slot = 0; slot <= this.ringMask; slot++) listAt(this.resting, slot).length = 0;
    const gain = this.gains.gain;
    const weight = this.weight;
    this.host.count(this.words, 64);
    for (let v = 0, end = 64 * this.words; v < end; v++) gain[v] = weight[v] == 0 ? -BARRED : weight[v];
    this.members.zero(this.words);
    this.memberCount = 0;
    this.sum = 0;
    this.exchange(-1, -1);
  }

  /** Forces a random vertex in, if it is not barred. */
  private kick(): void {
    const v = this.random.below(this.size);
    if (this.gains.gain[v] > this.unit - BARRED) this.bringIn(v);
    else this.exchange(-1, -1);
  }

  private startFromSeed(rows: Rows): void {
    const row =
      this.seeds.items[
        this.seeds.length - 1 - this.random.below(1 + this.random.below(1 + this.random.below(this.seeds.length)))
      ];
    const clique = rows.variablesOf(row);
    this.emptyClique();
    for (let i = 0; i < rows.sizeOf(row); i++)
      if (clique[i] < this.size && this.weight[clique[i]] > 0) this.bringIn(clique[i]);
  }

  private take(v: i32): void {
    this.found.addToClique(v);
    subtract<AnyWords>(this.candidates, this.candidates, this.strangersOf(v), this.words);
    erase(this.candidates, v);
  }

  private mostPresentCandidate(): i32 {
    let best = -1;
    for (let w = 0; w < this.words; w++) {
      for (let bits = this.candidates[w]; bits != 0; bits &= bits - 1) {
        const v = lowest(bits, w);
        if (best < 0 || this.presence[v] > this.presence[best]) best = v;
      }
    }
    return best;
  }

  /** Returns the clique's presence, to which the extension may add. */
  private emitMaximal(): f32 {
    this.host.count(this.size, 4);
    this.found.startClique();
    fill(this.candidates, this.size, this.words);
    for (let w = 0; w < this.words; w++) {
      for (let bits = this.members[w]; bits != 0; bits &= bits - 1) this.take(lowest(bits, w));
    }
    for (let v = this.mostPresentCandidate(); v >= 0; v = this.mostPresentCandidate()) this.take(v);
    this.found.extendOutwards();
    this.found.emitClique();
    return this.found.cliquePresence(this.presence);
  }

  private toggleEdges(ends: Span<i32>, count: i32): void {
    for (let i = 0; i < 2 * count; i++) {
      if (ends[i | 1] < this.size) this.strangersOf(ends[i])[ends[i ^ 1] >> 6] ^= bit(ends[i ^ 1]);
    }
  }

  private weigh(): void {
    this.weight.zero(64 * this.words);
    for (let v = 0; v < this.size; v++) {
      if (this.presence[v] > ABSENT)
        this.weight[v] = <i16>max<f32>(1, nearest(min<f32>(1, this.presence[v]) * <f32>this.unit));
    }
  }

  /**
   * Finds up to `limit` maximal cliques among the first `end` vertices whose presence sums to more than
   * `floor`, perhaps with repeats. If `rising`, each must beat the one before. With a `cover`, it often starts
   * from a clique that the cover's policy only just satisfies. It does without the edges whose ends `apart` lists, the inner one first.
   */
  public search(
    presence: Presence,
    end: i32,
    floor: f32,
    steps: i32,
    limit: i32,
    rising: bool,
    cover: Cover | null,
    apart: Span<i32>,
    pairs: i32,
  ): void {
    const tuning = this.host.tuning;
    this.presence = presence;
    this.found.clear();
    if (cover) cover.listTight(this.seeds);
    if (end != this.size) this.prepare(end);
    this.toggleEdges(apart, pairs);
    this.weigh();
    this.emptyClique();
    let toBeat = floor;
    let kickAt = 0;
    for (this.step = 1; this.step <= steps && this.found.total < limit; this.step++) {
      if (this.step % STEPS_BETWEEN_POLLS == 0 && shouldStop()) break;
      const v =
        this.largestGain > -2 * this.unit
          ? this.gains.pick(this.size, this.largestGain, this.random.below(this.size))
          : -1;
      const grows = v >= 0 && countCommon<AnyWords>(this.members, this.strangersOf(v), this.words) == 0;
      if (!grows && this.memberCount > 0 && this.sum > toBeat) {
        const reached = this.emitMaximal();
        if (rising) toBeat = reached + 0.5;
        kickAt = 0;
      }
      this.endRests();
      if (this.memberCount > 0 && (grows || (v >= 0 && this.step < kickAt))) {
        this.bringIn(v);
        continue;
      }
      // Seeds alone would only ever lead back to the cliques that are known.
      const seeded = cover != null && this.seeds.length > 0 && this.random.below(tuning.tabuSeedsPerKick + 1) > 0;
      if (cover && seeded) this.startFromSeed(cover.rows);
      else this.kick();
      kickAt = this.step + (seeded ? 2 : 1) * tuning.tabuPatiencePerMember * this.memberCount + tuning.tabuPatience;
    }
    this.toggleEdges(apart, pairs);
  }
}
