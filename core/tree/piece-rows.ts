import type { Cut } from "../certificate/proof.js";
import { keyOf } from "../rows/cuts.js";
import type { CutDerivation, Derivation } from "../rows/row.js";

type OfClique = Exclude<Derivation, CutDerivation>;

/** The cliques and cuts of a piece that is being written. A cut comes after all that it was made from. */
export class PieceRows {
  readonly cliques: Uint32Array[] = [];
  readonly cuts: Cut[] = [];
  /** The places of cliques by their rows' numbers in the pool, which is quicker than by key. */
  private readonly byNumber = new Map<number, number>();
  /** The rows of the cliques that are parents, and the places of the cuts. */
  private readonly byKey = new Map<number, number>();

  constructor(private readonly formsEach: number) {}

  /** The row as `rowAmong` numbers it. */
  rowOf(derivation: OfClique, number: number): number {
    const known = this.byNumber.get(number);
    if (known !== undefined) return known;
    const row = this.addClique(derivation);
    this.byNumber.set(number, row);
    return row;
  }

  placeOf(derivation: Derivation): number {
    const key = keyOf(derivation);
    const place =
      this.byKey.get(key) ?? (derivation.kind === "clique" ? this.addClique(derivation) : this.addCut(derivation));
    this.byKey.set(key, place);
    return place;
  }

  private addClique({ clique, form = 0 }: OfClique): number {
    return (this.cliques.push(clique.slice()) - 1) * this.formsEach + form;
  }

  private addCut(derivation: CutDerivation): number {
    if (derivation.kind === "rank") return this.cuts.push(derivation.cut) - 1;
    const { parents, struck, divisor } = derivation;
    const [rows, cuts]: number[][] = [[], []];
    for (const parent of parents) (parent.kind === "clique" ? rows : cuts).push(this.placeOf(parent));
    return this.cuts.push({ rows, cuts, struck, divisor }) - 1;
  }
}
