import type { Parameters, Profile } from "./parameters.js";

/** The share of a worker's allowance that each cache gets. The coordinator's allowance is all for its pool. */
const SHARES = { matrices: 0.45, tableauCopies: 0.1, masterRows: 0.2, searchRows: 0.2, treeRows: 0.05 };
/** With the index that finds it, and the room that growing lists leave behind. A pool is cut back once it has doubled. */
const BYTES = { row: 2 * 400, poolWord: 8 };
/** With fewer, a search would forget each clique before it was of use. */
const LEAST_ROWS = 2000;

/** The parameters, with the caches and pools of one worker or one coordinator made to fit in so many bytes. */
export function withinCaches(parameters: Parameters, bytes = Infinity): Parameters {
  const { kernel, master, tree, cliqueInter, poolWords } = parameters;
  const fit = (wanted: number, share: number, each: number): number =>
    Math.min(wanted, Math.floor((share * bytes) / each));
  const rows = (wanted: number, share: number): number =>
    Math.max(Math.min(wanted, LEAST_ROWS), fit(wanted, share, BYTES.row));
  const profile = (given: Profile): Profile => ({
    ...given,
    mostSearchRows: rows(given.mostSearchRows, SHARES.searchRows),
  });
  return {
    ...parameters,
    sparse: profile(parameters.sparse),
    dense: profile(parameters.dense),
    poolWords: { ...poolWords, most: fit(poolWords.most, 1, BYTES.poolWord) },
    master: { ...master, mostPoolRows: rows(master.mostPoolRows, SHARES.masterRows) },
    cliqueInter: { ...cliqueInter, poolRows: rows(cliqueInter.poolRows, SHARES.masterRows) },
    tree: { ...tree, poolRows: rows(tree.poolRows, SHARES.treeRows) },
    kernel: {
      ...kernel,
      cachedMatrixWords: fit(kernel.cachedMatrixWords, SHARES.matrices, 8),
      tableauCopyWords: fit(kernel.tableauCopyWords, SHARES.tableauCopies, 4),
    },
  };
}
