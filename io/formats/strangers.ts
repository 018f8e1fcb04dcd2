import { quotedItem } from "../../core/problems/naming.js";
import { type Item, labelsIn } from "../../core/problems/terms.js";
import { counted } from "../../core/wording.js";
import type { ReadOptions } from "./read-options.js";
import type { VertexFinder } from "./vertex-tables/finder.js";

/** The labels that `--ignore-unknown` has let pass. */
export class Strangers {
  private count = 0;
  private first: Item = "";
  private slip: string | undefined;

  constructor(private readonly finder: VertexFinder) {}

  add(item: Item): void {
    if (this.count++ === 0) this.first = item;
    this.slip ??= labelsIn(item).find((label) => !this.finder.knows(label) && this.finder.lookalike(label));
  }

  /** A mistyped label would lose its cost or its protection, so one that is nearly the graph's earns a warning. */
  report(source: string, { onNote, onWarning }: ReadOptions): void {
    if (this.count > 0)
      onNote?.(
        `${source}: Skipped ${counted(this.count, typeof this.first === "string" ? "label" : "edge")} that the graph lacks, such as ${quotedItem(this.first)}.`,
      );
    if (this.slip) onWarning?.(`${source}: A label was skipped, as ${this.finder.explain(this.slip)}`);
  }
}
