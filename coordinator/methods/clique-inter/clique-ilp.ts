import { innerOf, type OrderedGraph } from "../../../core/graph/ordered.js";
import { loadHighs } from "../../../core/lp/highs.js";

/** The model has a row for each pair of vertices that is no edge. */
const MOST_VERTICES = 2000;

/**
 * A maximum clique among some vertices, ascending, from the classical ILP: the most x, with x_u + x_v ≤ 1 for each
 * pair that is no edge. Undefined if it was stopped.
 */
export async function maximumCliqueByIlp(
  graph: OrderedGraph,
  vertices: readonly number[],
  shouldStop: () => boolean,
): Promise<number[] | undefined> {
  const numCols = vertices.length;
  if (numCols > MOST_VERTICES) {
    throw new Error(`The clique ILP takes at most ${MOST_VERTICES} vertices. Choose another --configuration.`);
  }
  const pairs: number[] = [];
  for (const [i, v] of vertices.entries()) {
    const near = new Set(innerOf(graph, v));
    for (let j = 0; j < i; j++) if (!near.has(vertices[j])) pairs.push(j, i);
  }
  if (pairs.length === 0) return [...vertices];
  const numRows = pairs.length / 2;
  const filled = (length: number, value: number): Float64Array => new Float64Array(length).fill(value);
  const highs = await loadHighs();
  const { callbackType, modelStatus, variableType } = highs.constants;
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    const starts = Int32Array.from({ length: numRows + 1 }, (_, row) => 2 * row);
    model.passModel({
      numCols,
      numRows,
      colCost: filled(numCols, -1),
      colLower: filled(numCols, 0),
      colUpper: filled(numCols, 1),
      rowLower: filled(numRows, -highs.infinity),
      rowUpper: filled(numRows, 1),
      matrix: {
        format: "csr",
        numRows,
        numCols,
        starts,
        indices: Int32Array.from(pairs),
        values: filled(pairs.length, 1),
      },
      integrality: new Int32Array(numCols).fill(variableType.integer),
    });
    const status = model.run({
      [callbackType.mipInterrupt]: (event): undefined => void (shouldStop() && event.interrupt()),
    }).modelStatus;
    if (status === modelStatus.interrupted) return undefined;
    if (status !== modelStatus.optimal) throw new Error(`HiGHS ended the clique ILP with status ${status}.`);
    const { colValue } = model.getSolution();
    return vertices.filter((_, i) => colValue[i] > 0.5);
  } finally {
    model.dispose();
  }
}
