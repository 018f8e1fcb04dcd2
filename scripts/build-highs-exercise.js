const COLUMNS = 250;
const ROWS_A_ROUND = 200;
const ROUNDS = 6;

/** Rows that each ask for two of five columns. They overlap, so that a solve takes many pivots. */
function coveringRows(round) {
  let state = round + 1;
  const draw = (range) => {
    state = (state * 48271) % (2 ** 31 - 1);
    return state % range;
  };
  const row = () => Array.from({ length: 5 }, (_, place) => (place * COLUMNS) / 5 + draw(COLUMNS / 5));
  const indices = Int32Array.from(Array.from({ length: ROWS_A_ROUND }, row).flat());
  const starts = Int32Array.from({ length: ROWS_A_ROUND + 1 }, (_, i) => 5 * i);
  const values = new Float64Array(indices.length).fill(1);
  return {
    lower: new Float64Array(ROWS_A_ROUND).fill(2),
    upper: new Float64Array(ROWS_A_ROUND).fill(Infinity),
    matrix: { format: "csr", numRows: ROWS_A_ROUND, numCols: COLUMNS, starts, indices, values },
  };
}

/** Calls the parts of HiGHS that core/lp/pool-lp.ts does: the warm-started simplex method on a changing model. */
export async function exerciseHighs(loadHighs, module) {
  const highs = await loadHighs({
    instantiateWasm: (imports, receive) => receive(new WebAssembly.Instance(module, imports)),
  });
  const model = highs.createModel();
  model.options.set({
    output_flag: false,
    presolve: "off",
    solver: "simplex",
    simplex_scale_strategy: 0,
    simplex_dual_edge_weight_strategy: 1,
  });
  const ones = new Float64Array(COLUMNS).fill(1);
  model.addVars(new Float64Array(COLUMNS), ones);
  model.changeColsCost({ kind: "range", from: 0, to: COLUMNS - 1 }, ones);
  for (let round = 0; round < ROUNDS; round++) {
    model.addRows(coveringRows(round));
    model.run({ [highs.constants.callbackType.simplexInterrupt]: () => {} });
    const { rowDual } = model.getSolution();
    model.deleteRows({ kind: "mask", mask: Array.from(rowDual, (dual) => dual === 0) });
    model.changeColsBounds({ kind: "set", indices: [round] }, [1], [1]);
  }
  model.dispose();
}
