import { counted, grouped, quoted } from "../../../core/wording.js";
import { withBreaks } from "../../breaks.js";
import { fileFault } from "../input/faults.js";
import { type Reading, warn } from "../reader.js";
import { isNumber, type Row } from "../table/cells.js";
import { resolveColumns } from "../table/chosen-columns.js";
import { columnNamed } from "../table/column-names.js";
import type { Layout } from "../table/layout.js";
import { ConditionTest, isMissing, numberIn } from "./condition-test.js";
import { conditionsOf, tableFilter } from "./filters.js";
import type { Links } from "./links.js";
import { PairWeights } from "./pair-weights.js";
import { Projection } from "./projection.js";

/** Stands between a list's rows and the builder, when the options choose among the rows or the pairs. */
export class RowFilter {
  /** Whether another row has one of the first row's two labels. If none has, that row may be a header. */
  firstRecurs = false;
  private kept = 0;
  private unweighed = 0;
  private readonly tests: ConditionTest[];
  private readonly links: Links | undefined;
  /** −1 if each row weighs 1. */
  private readonly weightColumn: number = -1;

  static of(reading: Reading, layout: Layout): RowFilter | undefined {
    return tableFilter(reading.options) ? new RowFilter(reading, layout) : undefined;
  }

  private constructor(
    private readonly reading: Reading,
    private readonly layout: Layout,
  ) {
    const { lines, builder, options, notes } = reading;
    const { project, minWeight, weightColumn } = options;
    const top = layout.header ?? layout.data[0];
    const columnFor = (flag: string, name: string): number => resolveColumns(lines, flag, [name], top)[0];
    this.tests = conditionsOf(options).map((each) => new ConditionTest(lines, each, columnFor("--where", each.column)));
    if (project) this.links = new Projection(builder, minWeight);
    if (project || minWeight === undefined) return;
    if (layout.hasDictionaries)
      throw fileFault(
        lines.name,
        "has its weights in dictionaries, which --min-weight does not read. Save them as a column.",
      );
    this.links = new PairWeights(builder, minWeight);
    const named = columnNamed(layout.header?.cells ?? [], "weight");
    this.weightColumn = weightColumn === undefined ? named : columnFor("--weight-column", String(weightColumn));
    if (weightColumn !== undefined) return;
    const weight = named < 0 ? "the number of its rows" : `its sum in ${quoted(top.cells[named])}`;
    const hasNumbers = layout.data[0]?.cells.some((cell, at) => !layout.columns.includes(at) && isNumber(cell));
    if (named < 0 && hasNumbers)
      warn(reading, `A pair's weight is ${weight}. To add up a column, pass --weight-column.`);
    else notes.push(`A pair's weight is ${weight}.`);
  }

  keeps(row: Row): boolean {
    const { columns, data } = this.layout;
    const [first] = data;
    this.firstRecurs ||=
      row.line !== first?.line && columns.some((a) => columns.some((b) => row.cells[a] === first?.cells[b]));
    // Every test sees every row, so that it can tell what its column holds.
    return this.tests.filter((test) => !test.holds(row)).length === 0;
  }

  add(a: string, b: string, row: Row, isTwoWay: boolean): void {
    this.kept++;
    if (this.links) this.links.add(a, b, this.weightOf(row), isTwoWay);
    else this.reading.builder.addEdge(a, b, isTwoWay);
  }

  async finish(rows: number): Promise<void> {
    const { reading, tests, links } = this;
    const { lines, notes, builder, options } = reading;
    if (this.kept === 0)
      throw fileFault(lines.name, `has no row that meets --where. ${tests.map((test) => test.examples).join(" ")}`);
    if (tests.length > 0) notes.push(`Kept ${grouped(this.kept)} of ${counted(rows, "row")} by --where.`);
    for (const { doubt } of tests) if (doubt) warn(reading, doubt);
    if (this.unweighed > 0)
      warn(reading, `The weight is missing in ${counted(this.unweighed, "row")}, and was taken as 0.`);
    if (links) notes.push(await withBreaks("indexing", links.finish(), options));
    if (builder.rows === 0) warn(reading, "The filters leave no edge.");
  }

  private weightOf({ cells, line }: Row): number {
    if (this.weightColumn < 0) return 1;
    const cell = cells[this.weightColumn] ?? "";
    const weight = numberIn(cell);
    if (weight !== undefined) return weight;
    if (!isMissing(cell)) throw this.reading.lines.fault(line, `the weight ${quoted(cell)} is not a plain number.`);
    this.unweighed++;
    return 0;
  }
}
