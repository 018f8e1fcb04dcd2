import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { legacyOrder } from "../../../app/checkpoint/legacy-order.js";
import { hashOf, Numbering } from "../../../app/checkpoint/numbering.js";
import { Recorder } from "../../../app/checkpoint/recorder.js";
import { block, maximumClique, solve } from "../../../app/index.js";
import { Instance } from "../../../app/instance.js";
import { eachClique } from "../../../core/graph/cliques.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { PreparedGraph } from "../../../io/prepared/graph.js";
import { Checkpoint, encode, Piece, Segment, toWords } from "../../../proto/index.js";
import { encodePiece } from "../../../proto/pieces.js";
import { FileStore } from "../../../runtime/stores/file-store.js";
import { expectCertified, linesOf, newPath } from "../../core/certificate/files.js";
import { neighbourSets } from "../../support/brute-force.js";
import { disjointUnion, edgesOf, graphOf, petersenGraph, randomSource, range, shuffled } from "../../support/graphs.js";
import { CUT_OFF, MIXED, PRICES, released, SPARSE, scatteredGraph } from "../released/runs.js";
import { copyOfFixture, readCheckpoint, savedState } from "./support.js";

afterEach(() => vi.restoreAllMocks());

/** Has the next run take the vertices in a degeneracy order whose ties are broken at random. */
function reorderNextRun(seed: number): void {
  vi.spyOn(Instance, "load").mockImplementationOnce(async (graph, options) => {
    const problem = await Instance.load(graph, options);
    const dealt = shuffled(range(graph.vertices), randomSource(seed));
    const edges = edgesOf(graph).map(([u, v]) => [dealt[u], dealt[v]] as const);
    const other = orderGraph(graphOf(graph.vertices, edges));
    const rank = Uint32Array.from(dealt, (v) => other.rank[v]);
    const original = rank.map((_, place) => rank.indexOf(place));
    expect(rank.filter((place, v) => place !== problem.ordering.rank[v]).length).toBeGreaterThan(graph.vertices / 3);
    return Instance.load(new PreparedGraph(graph, { graph: other.graph, original, rank }), options);
  });
}

function resumable(name: keyof typeof CUT_OFF) {
  const { graph, call, options } = CUT_OFF[name];
  const files = { checkpoint: copyOfFixture(`release/${name}.ckpt`), certificate: newPath() };
  return { graph, ...files, resume: (more = {}) => call(graph, { ...options, ...files, workers: 1, ...more }) };
}

async function rewrite(checkpoint: string, change: (state: Checkpoint) => void): Promise<void> {
  const store = new FileStore(checkpoint);
  const state = Checkpoint.decode((await store.open()).state);
  change(state);
  await store.save(encode(Checkpoint, state), []).finally(() => store.close());
}

/** Aborts once a tree has grown by a piece. */
function afterOnePiece(): AbortSignal {
  const stop = new AbortController();
  vi.spyOn(Recorder.prototype, "add").mockImplementationOnce(function (tree, piece) {
    this.add(tree, piece);
    stop.abort();
  });
  return stop.signal;
}

test("a checkpoint names vertices by the graph's own numbers", async () => {
  const checkpoint = newPath();
  const result = await block(MIXED, { target: 3, ...PRICES, workers: 1, checkpoint });
  const { state, segments } = await readCheckpoint(checkpoint);
  const labelOf = (v: number) => MIXED.labels.get(v);
  const prices = { n1: 2, Zoë: 3, 9: 2, "007": Infinity, n5: Infinity };
  const costs = Float64Array.from(range(MIXED.vertices), (v) => prices[labelOf(v)] ?? 1);
  expect(state).toMatchObject({ version: 5, costs: createHash("sha256").update(costs).digest("hex"), legacyOrder: "" });
  const { policy } = state.incumbents.find(({ level }) => level === 3);
  expect(policy.map(labelOf).sort()).toEqual(result.policy.toSorted());

  const pieces = segments.flatMap((bytes) => Segment.decode(bytes).pieces.map((piece) => Piece.decode(piece)));
  const proofs = [...pieces, ...state.proofs.flatMap(({ leaf }) => leaf ?? [])];
  const lists = [state.pool, ...proofs.map(({ cliques }) => cliques)];
  const cliques = [toWords(state.largestClique), ...lists.flatMap((list) => [...eachClique(toWords(list))])];
  const around = neighbourSets(MIXED);
  expect(Math.min(proofs.length, state.pool.length)).toBeGreaterThan(0);
  expect(cliques.filter((clique) => clique.some((u) => clique.some((v) => u !== v && !around[u].has(v))))).toEqual([]);
});

test.for(["level-mid-tree", "paper-mid-tree"] as const)(
  "a state loses nothing on its way through another order and back (%s)",
  async (name) => {
    const { checkpoint, resume } = resumable(name);
    const lasting = async () => {
      await resume({ timeLimit: 0 });
      const { incumbents, proofs, trees, pool, largestClique, cuts, treeNodes, costs } = await savedState(checkpoint);
      return { incumbents, proofs, trees, pool, largestClique, cuts, treeNodes, costs };
    };
    const before = await lasting();
    reorderNextRun(1);
    await resume({ timeLimit: 0 });
    expect(before.trees[0].open.length).toBeGreaterThan(1);
    expect(await lasting()).toEqual(before);
  },
);

test("a tree that the release began grows under one other order, is finished under a third, and verifies", async () => {
  const { graph, checkpoint, certificate, resume } = resumable("level-mid-tree");
  const first = await readCheckpoint(checkpoint);
  reorderNextRun(1);
  await resume({ signal: afterOnePiece() });
  const second = await readCheckpoint(checkpoint);
  expect(second.segments.slice(0, first.segments.length)).toEqual(first.segments);
  expect(new Set(second.segments.map((bytes) => Segment.decode(bytes).version))).toEqual(new Set([0, 5]));
  reorderNextRun(2);
  const result = await resume();
  const last = await savedState(checkpoint);
  expect(new Set([first.state.order, second.state.order, last.order]).size).toBe(3);
  expect(last.proofs.map(({ tree }) => tree)).toEqual([first.state.trees[0].id]);
  expect(result).toMatchObject({ status: "optimal", upperBound: 32 });
  await expectCertified(graph, certificate, result);
});

test.for([
  ["sum-v3.ckpt", () => disjointUnion(...range(20).map(petersenGraph)), 120],
  ["release/struck.ckpt", () => SPARSE, 151],
] as const)("the proof in %s holds under other orders, before its migration and after", async ([name, make, cost]) => {
  const graph = make();
  const options = { target: 1, workers: 1, checkpoint: copyOfFixture(name), certificate: newPath(), timeLimit: 0 };
  for (const seed of [1, 2]) {
    reorderNextRun(seed);
    const result = await block(graph, options);
    expect(result).toMatchObject({ status: "optimal", upperBound: cost });
    await expectCertified(graph, options.certificate, result);
  }
});

test("a migrated proof has the graph's numbers where its certificate has them, struck vertices too", async () => {
  const { state, segments } = await readCheckpoint(copyOfFixture("release/struck.ckpt"));
  const numbering = new Numbering(SPARSE, orderGraph(SPARSE));
  expect(numbering.adoptLegacy(state.order)).toBe(true);
  const [last] = segments.flatMap((bytes) => Segment.decode(bytes).pieces).slice(-1);
  const piece = numbering.loadPiece(Piece.decode(last), state.version);
  const stored = Piece.decode(encode(Piece, numbering.storePiece(piece)));
  const [node] = linesOf(released("struck.cert")).find(({ nodes }) => nodes).nodes;
  const struck = stored.cuts.flatMap(({ rounding }) => rounding.struck);
  expect(struck).toHaveLength(43);
  expect(struck).toEqual(node.at(-1).flatMap(([, vertices]) => vertices));
  expect(encodePiece(numbering.loadPiece(stored, 5))).toEqual(encodePiece(piece));
});

test("clique searches go on under the same order, and start again under another with their candidate", async () => {
  const { checkpoint, resume } = resumable("level-mid-confirmation");
  const searches = ({ largestSearch, trials }: Checkpoint) =>
    [largestSearch, ...trials.map(({ search }) => search)].map(({ level, shortLevel, owed }) => ({
      level: level || shortLevel,
      owed,
    }));
  const legacy = await savedState(checkpoint);
  expect(searches(legacy).map(({ owed }) => owed[0].first > 0)).toEqual([true, true]);
  await resume({ timeLimit: 0 });
  const kept = await savedState(checkpoint);
  expect(searches(kept)).toEqual(searches(legacy));

  reorderNextRun(1);
  await resume({ timeLimit: 0 });
  const restarted = await savedState(checkpoint);
  const whole = [{ first: 0, stride: 1, fixed: [], among: [] }];
  expect(searches(restarted)).toMatchObject(searches(kept).map(({ level }) => ({ level, owed: whole })));
  expect(restarted.trials[0].candidate).toEqual(kept.trials[0].candidate);
});

test("a false candidate is not confirmed on the strength of shards that were cleared under another order", async () => {
  const options = { budget: 5, workers: 1, checkpoint: newPath(), certificate: newPath() };
  await solve(MIXED, { ...options, timeLimit: 0 });
  await rewrite(options.checkpoint, (state) => {
    const trial = { candidate: { level: 6, policy: [] }, search: { level: 6, owed: [] } };
    Object.assign(state, { trials: [trial], largestSearch: { level: 0, owed: [] } });
  });
  reorderNextRun(1);
  const result = await solve(MIXED, options);
  expect(result).toMatchObject({ status: "optimal", cliqueNumber: 7, upperBound: 6 });
  await expectCertified(MIXED, options.certificate, result);
});

test("a migration that dies before its save is committed leaves the release's checkpoint whole", async () => {
  const { graph, checkpoint, certificate, resume } = resumable("level-mid-tree");
  const [before, saved] = [readFileSync(checkpoint), await readCheckpoint(checkpoint)];
  await resume({ signal: afterOnePiece() });
  const appended = readFileSync(checkpoint).subarray(before.length);
  expect(appended.length).toBeGreaterThan(0);
  writeFileSync(checkpoint, Buffer.concat([before, appended]));
  expect(await readCheckpoint(checkpoint)).toEqual(saved);
  const result = await resume();
  expect(result).toMatchObject({ status: "optimal", upperBound: 32 });
  await expectCertified(graph, certificate, result);
});

test("earlier segments are not read by a legacy order other than the one that they were written with", async () => {
  const { checkpoint, resume } = resumable("level-mid-tree");
  await resume({ timeLimit: 0 });
  await rewrite(checkpoint, (state) => Object.assign(state, { legacyOrder: "0".repeat(64) }));
  await expect(resume()).rejects.toThrow(/numbers this graph's vertices differently/);
});

// If these fail, the solver's order has changed, and `legacyOrder` must keep the rules that it had.

test.for(["solve", "level-mid-tree", "level-mid-confirmation"])("the legacy order is that of %s.ckpt", async (name) => {
  const { order } = await savedState(copyOfFixture(`release/${name}.ckpt`));
  expect(hashOf(legacyOrder(CUT_OFF[name]?.graph ?? MIXED))).toBe(order);
});

test.for([2 ** 18 - 1, 2 ** 18])("the legacy order of a graph of %i vertices is the release's", async (vertices) => {
  const graph = scatteredGraph(vertices);
  const checkpoint = copyOfFixture(`release/clique-${vertices}.ckpt`);
  expect(hashOf(legacyOrder(graph))).toBe((await savedState(checkpoint)).order);
  const result = await maximumClique(graph, { checkpoint, workers: 1, timeLimit: 0 });
  expect(result).toMatchObject({ status: "optimal", cliqueNumber: 3, stats: { resumed: true } });
});
