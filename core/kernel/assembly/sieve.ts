import { Host } from "./host";
import { List, Span, span } from "./memory";
import { Rows } from "./rows";
import { Presence, Variables } from "./variables";

/** The rows that are added up at once: one for each bit of a vector. */
const BLOCK = 128;

/** Adds the amount to the sums whose byte of `bits` has its top bit set. */
function addWhereSet(sums: v128, bits: v128, amount: v128): v128 {
  return i8x16.add_sat_u(sums, v128.and(amount, i8x16.lt_s(bits, i8x16.splat(0))));
}

/**
 * Some rows of a pool, with a quick way to rule out most of those that a point meets. It adds up the removals roughly,
 * for many rows at once, and never too high. With many variables that is no quicker than reading each row.
 */
@unmanaged
export class Sieve {
  readonly members: List = new List();
  readonly isQuick: bool = this.variables.count <= this.host.tuning.sieveVariables;
  /** For each block of members and each variable, a bit for each member that holds it. */
  private readonly matrix: List = new List();
  /** Pairs of a variable and how much of it is removed. */
  private readonly removals: List = new List();
  private readonly sums: Span<u8> = span<u8>(BLOCK);
  private readonly passed: List = new List();
  /** Of the members when they were added. It only sets the scale of the sums. */
  private totalDemand: f64 = 0;

  constructor(
    private readonly host: Host,
    private readonly variables: Variables,
    private readonly rows: Rows,
  ) {}

  clear(): void {
    this.members.length = 0;
    this.matrix.length = 0;
    this.totalDemand = 0;
  }

  add(row: i32): void {
    const place = this.members.length;
    this.members.push(row);
    if (!this.isQuick) return;
    this.totalDemand += max(0, this.rows.demandOf(row));
    if (place % BLOCK == 0) {
      const words = (BLOCK / 32) * this.variables.count;
      this.matrix.reserve(this.matrix.length + words);
      this.matrix.items.from(this.matrix.length).zero(words);
      this.matrix.length += words;
    }
    const bytes = this.blockAt(place - (place % BLOCK)).from(place & 15);
    const bit: i32 = 0x80 >> ((place % BLOCK) >> 4);
    const variables = this.rows.variablesOf(row);
    for (let i = 0, size = this.rows.sizeOf(row); i < size; i++) bytes[16 * variables[i]] |= <u8>bit;
  }

  /** Members, among them all that the point violates, unless it has a presence above 1. */
  suspects(presence: Presence): List {
    if (!this.isQuick) return this.members;
    const count = this.members.length;
    // A sum stops at 255. A row that demands more than that stands for is always a suspect.
    const whole = max(1, <i32>(255 / (1 + (1.5 * this.totalDemand) / max(1, count))));
    this.removals.length = 0;
    for (let v = 0, end = this.variables.count; v < end; v++) {
      const amount = <i32>(<f32>whole * min<f32>(1, 1 - presence[v]));
      if (amount <= 0) continue;
      this.removals.push(v);
      this.removals.push(amount);
    }
    this.host.count(count, 1 + 0.02 * <f64>this.removals.length);
    this.passed.clear(0);
    this.passed.reserve(count);
    const passed = this.passed.items;
    const demands = this.rows.demands.items;
    const sums = this.sums;
    let length = 0;
    for (let first = 0; first < count; first += BLOCK) {
      this.addUp(this.blockAt(first));
      const members = this.members.items.from(first);
      for (let i = 0, end = min(BLOCK, count - first); i < end; i++) {
        passed[length] = members[i];
        length += <i32>(<i64>sums[i] < <i64>whole * demands[members[i]]);
      }
    }
    this.passed.length = length;
    return this.passed;
  }

  private blockAt(first: i32): Span<u8> {
    return changetype<Span<u8>>(this.matrix.items).from((first >> 3) * this.variables.count);
  }

  private addUp(block: Span<u8>): void {
    const removals = this.removals.items;
    let s0 = i8x16.splat(0);
    let s1 = i8x16.splat(0);
    let s2 = i8x16.splat(0);
    let s3 = i8x16.splat(0);
    let s4 = i8x16.splat(0);
    let s5 = i8x16.splat(0);
    let s6 = i8x16.splat(0);
    let s7 = i8x16.splat(0);
    for (let i = 0, end = this.removals.length; i < end; i += 2) {
      const amount = v128.load8_splat(removals.at(i + 1));
      let bits = v128.load(block.at(16 * removals[i]));
      s0 = addWhereSet(s0, bits, amount);
      bits = i8x16.add(bits, bits);
      s1 = addWhereSet(s1, bits, amount);
      bits = i8x16.add(bits, bits);
      s2 = addWhereSet(s2, bits, amount);
      bits = i8x16.add(bits, bits);
      s3 = addWhereSet(s3, bits, amount);
      bits = i8x16.add(bits, bits);
      s4 = addWhereSet(s4, bits, amount);
      bits = i8x16.add(bits, bits);
      s5 = addWhereSet(s5, bits, amount);
      bits = i8x16.add(bits, bits);
      s6 = addWhereSet(s6, bits, amount);
      bits = i8x16.add(bits, bits);
      s7 = addWhereSet(s7, bits, amount);
    }
    v128.store(this.sums.at(0), s0);
    v128.store(this.sums.at(16), s1);
    v128.store(this.sums.at(32), s2);
    v128.store(this.sums.at(48), s3);
    v128.store(this.sums.at(64), s4);
    v128.store(this.sums.at(80), s5);
    v128.store(this.sums.at(96), s6);
    v128.store(this.sums.at(112), s7);
  }
}
