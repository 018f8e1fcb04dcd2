import { counted, quoted } from "../../core/wording.js";
import type { ReadOptions } from "./read-options.js";
import type { VertexFinder } from "./vertex-tables/finder.js";

/** The labels that `--ignore-unknown` has let pass. */
export class Strangers {
  private count = 0;
  private first = "";
  private slip: string | undefined;

  constructor(private readonly finder: VertexFinder) {}

  add(label: string): void {
    if (this.count++ === 0) this.first = label;
    if (this.finder.lookalike(label)) this.slip ??= label;
  }

  /** A mistyped label would lose its cost or its protection, so one that is nearly the graph's earns a warning. */
  report(source: string, { onNote, onWarning }: ReadOptions): void {
    if (this.count > 0)
      onNote?.(
        `${source}: Skipped ${counted(this.count, "label")} that the graph lacks, such as ${quoted(this.first)}.`,
      );
    if (this.slip) onWarning?.(`${source}: A label was skipped, as ${this.finder.explain(this.slip)}`);
  }
}
