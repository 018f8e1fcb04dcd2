import type { Stages } from "../../../core/stages.js";
import { counted, grouped } from "../../../core/wording.js";
import type { GraphBuilder } from "../../builder.js";
import { TextTable } from "../../indexing/text-table.js";
import { type Links, withPlace } from "./links.js";

/** Sums of decimals fall a little short: 0.7 + 0.1 is less than 0.8. */
const ROUNDING = 1e-12;
const [FORWARD, BACKWARD] = [1, 2];
const PAIRS_A_STAGE = 2 ** 14;

/** Adds up the rows of each pair, in both directions, and keeps the heavy pairs. It holds the pairs, and not the rows. */
export class PairWeights implements Links {
  private readonly labels = new TextTable();
  private readonly pairs = new TextTable();
  private readonly key = new Int32Array(2);
  private readonly keyBytes = new Uint8Array(this.key.buffer);
  /** For each pair: its weight, and the directions in which it was seen. */
  private facts: Float64Array = new Float64Array(0);

  constructor(
    private readonly builder: GraphBuilder,
    private readonly least: number,
  ) {}

  add(a: string, b: string, weight: number, isTwoWay: boolean): void {
    const [u, v] = [this.labels.internText(a), this.labels.internText(b)];
    this.key.set(u < v ? [u, v] : [v, u]);
    const at = 2 * this.pairs.intern(this.keyBytes, 0, this.keyBytes.length);
    this.facts = withPlace(this.facts, at + 1);
    this.facts[at] += weight;
    this.facts[at + 1] |= isTwoWay ? FORWARD | BACKWARD : u < v ? FORWARD : BACKWARD;
  }

  *finish(): Stages<string> {
    const { builder, labels, facts, least } = this;
    const { count } = this.pairs;
    const ends = new Int32Array(this.pairs.packAll().bytes.buffer);
    let kept = 0;
    for (let pair = 0; pair < count; pair++) {
      if (pair % PAIRS_A_STAGE === 0) yield pair / count;
      const [weight, directions] = [facts[2 * pair], facts[2 * pair + 1]];
      if (weight < least - ROUNDING * Math.abs(least)) continue;
      const [a, b] = [labels.get(ends[2 * pair]), labels.get(ends[2 * pair + 1])];
      if (directions === BACKWARD) builder.addEdge(b, a);
      else builder.addEdge(a, b, directions !== FORWARD);
      kept++;
    }
    return `Kept ${grouped(kept)} of ${counted(count, "pair")}, whose weight is at least ${least}.`;
  }
}
