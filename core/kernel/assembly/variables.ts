import { Span, span } from "./memory";

/** A point, as how much of each variable is left: 1 when kept, 0 when removed, and between them at a fractional point. */
export type Presence = Span<f32>;

/** A variable with no more presence than this counts as removed. */
export const ABSENT: f32 = 1e-4;

/** The things that a policy may remove. */
@unmanaged
export class Variables {
  /** What it costs to remove each; infinite where that is not allowed. The caller fills it. */
  public readonly cost: Span<f64> = span<f64>(this.count);

  public constructor(
    readonly count: i32,
    /** The mean of the finite costs, in units of which the LPs compute. */
    readonly unit: f64,
  ) {}

  public newPoint(): Presence {
    return span<f32>(this.count);
  }
}
