import type { Incumbent } from "../../coordinator/bounds.js";
import type { OpenSearch, Run } from "../../coordinator/run.js";
import { type Numbers, renumberCliques, renumberVertices, sortCliques } from "../../core/certificate/renumber.js";
import { InputError, ProofError } from "../../core/errors.js";
import { type CliqueList, joinLists, listCliques } from "../../core/graph/cliques.js";
import type { Shard } from "../../core/graph/shard.js";
import type { Problem } from "../../core/problem.js";
import { termsOf } from "../../core/problems/terms.js";
import { printable } from "../../core/wording.js";
import type { Improvement } from "../../io/results.js";
import * as proto from "../../proto/index.js";
import { decodePiece } from "../../proto/pieces.js";
import { checkShard, toShard } from "../../proto/shards.js";
import { checkVariables, rejectUnless, required } from "../../proto/validate.js";
import type { Instance } from "../instance.js";
import { hashOf, LAST_LEGACY_VERSION, Numbering, VERSION } from "./numbering.js";
import { loadTree, saveTree } from "./saved-tree.js";

/** What must be the same for a checkpoint to be resumed, and how its vertices are numbered. */
export interface Identity extends Pick<proto.Checkpoint, "graph" | "costs" | "problem"> {
  readonly numbering: Numbering;
}

/** What a checkpoint holds besides the `Run`. */
export interface Past {
  readonly seconds: number;
  readonly history: readonly Improvement[];
}

function hashCosts({ costs, weights }: Problem, toSolver: Uint32Array): string {
  const stored = new Float64Array((weights ? 2 : 1) * costs.length);
  for (let v = 0; v < costs.length; v++) {
    stored[v] = costs[toSolver[v]];
    if (weights) stored[costs.length + v] = weights[toSolver[v]];
  }
  return hashOf(stored);
}

export function identify({ graph, ordering, naming, problem }: Instance, question: string): Identity {
  const numbering = new Numbering(graph, ordering, naming.numbers);
  const words = question + (problem.kind === "vertices" ? "" : `, with ${problem.kind}`);
  return { graph: graph.sha256, costs: hashCosts(problem, naming.numbers.rank), problem: words, numbering };
}

/** Versions 1 to 4 have each level in a field of 32 bits. */
function widenLevels({ incumbents, proofs, trees, largestSearch, trials }: proto.Checkpoint): void {
  const ofTrials = trials.flatMap(({ candidate, search }) => [candidate, search]);
  const questions = [...proofs, ...trees].map(({ question }) => question);
  for (const each of [...incumbents, ...questions, largestSearch, ...ofTrials])
    if (each) each.level ||= each.shortLevel;
}

function renumberShard({ fixed = [], among = [], first, stride, ofZones }: Shard, numbers: Numbers): proto.Shard {
  const lists = { fixed: renumberVertices(fixed, numbers), among: renumberVertices(among, numbers) };
  return toShard({ first, stride, ofZones, ...lists });
}

export function snapshot(run: Run, { numbering, ...identity }: Identity, { seconds, history }: Past): Uint8Array {
  const { bounds, largest, pool, lastTree, treeNodes } = run;
  const { toStored, variablesToStored } = numbering;
  const saveCandidate = ({ level, policy }: Incumbent): proto.Candidate =>
    new proto.Candidate({ level, policy: renumberVertices(policy, variablesToStored) });
  const saveSearch = ({ level, owed }: OpenSearch): proto.SavedSearch =>
    new proto.SavedSearch({ level, owed: owed.map((shard) => renumberShard(shard, toStored)) });
  const checkpoint = new proto.Checkpoint({
    ...identity,
    version: VERSION,
    order: numbering.order,
    // Only trees have segments.
    legacyOrder: lastTree > 0 ? numbering.legacy?.order : undefined,
    seconds,
    history: JSON.stringify(history),
    largestClique: proto.toBytes(largest.clique.map((v) => toStored[v])),
    largestProven: largest.proven,
    largestSearch: largest.search && saveSearch(largest.search),
    trials: Array.from(
      run.trials,
      ({ candidate, search }) =>
        new proto.SavedTrial({ candidate: saveCandidate(candidate), search: saveSearch(search) }),
    ),
    incumbents: bounds.incumbents.map(saveCandidate),
    proofs: bounds.proofs.map(({ level, budget, tree, leaf }) => {
      const question = new proto.Question({ level, budget });
      return new proto.SavedProof({ question, tree, leaf: leaf && numbering.storePiece(leaf) });
    }),
    trees: run.trees.map((tree) => saveTree(tree, variablesToStored)),
    proofBytes: run.proofs.bytes,
    cutOff: Array.from(run.proofs.cutOff.values(), (tree) => saveTree(tree, variablesToStored)),
    lastTree,
    treeNodes,
    pool: proto.toBytes(renumberCliques(joinLists(pool.kept), toStored)),
    cuts: pool.cuts,
    cutPool: run.cutPool.kept.map(({ level, leaf }) => {
      return new proto.SavedProof({
        question: new proto.Question({ level }),
        leaf: numbering.storePiece(decodePiece(leaf)),
      });
    }),
  });
  return proto.encode(proto.Checkpoint, checkpoint);
}

/** Why the checkpoint is not this run's, if it is not. Otherwise the numbering is left able to read all of it. */
function admit(saved: proto.Checkpoint, run: Run, { numbering, ...identity }: Identity): string | undefined {
  if (saved.version < 1 || saved.version > VERSION) return "was written by a later release";
  if (saved.graph !== identity.graph) return "belongs to another graph";
  const isLegacy = saved.version <= LAST_LEGACY_VERSION;
  if ((isLegacy || saved.legacyOrder) && !numbering.adoptLegacy(isLegacy ? saved.order : saved.legacyOrder)) {
    return "was written by a build that numbers this graph's vertices differently";
  }
  if (saved.problem !== identity.problem)
    return `belongs to another problem: ${printable(saved.problem)}, not ${identity.problem}`;
  const { problem } = run;
  const costs = isLegacy ? hashCosts(problem, numbering.toSolver(saved.version)) : identity.costs;
  if (saved.costs === costs) return undefined;
  return `has other ${problem.weights ? "weights, other " : ""}costs or other protected ${termsOf(problem.kind).many}`;
}

function loadCandidate(run: Run, saved: proto.Candidate, toSolver: Numbers): Incumbent {
  const policy = renumberVertices(saved.policy, toSolver);
  checkVariables(policy, run.problem);
  return { level: saved.level, policy, cost: run.problem.costOf(policy) };
}

function loadCliques(cliques: CliqueList, toSolver: Numbers): CliqueList {
  return sortCliques(renumberCliques(cliques, toSolver));
}

function restoreBounds(run: Run, saved: proto.Checkpoint, numbering: Numbering): void {
  const toSolver = numbering.variablesToSolver(saved.version);
  for (const incumbent of saved.incumbents) run.bounds.reach(loadCandidate(run, incumbent, toSolver), "checkpoint");
  for (const proof of saved.proofs) {
    const { level, budget } = required(proof.question, "question");
    const leaf = proof.leaf ? numbering.loadPiece(proof.leaf, saved.version) : undefined;
    rejectUnless(leaf ? run.pieces.rootBound(leaf)(level).exceeds(budget) : proof.tree > 0, "a proof does not hold");
    run.bounds.refute({ level, budget, ...(leaf ? { leaf } : { tree: proof.tree }) }, "checkpoint");
  }
}

function restoreCliqueSearches(run: Run, saved: proto.Checkpoint, numbering: Numbering): void {
  const toSolver = numbering.toSolver(saved.version);
  const loadSearch = ({ level, owed }: proto.SavedSearch): OpenSearch => {
    // Which cliques a shard holds depends on the order, so under another one none of them counts as searched.
    if (saved.order !== numbering.order) return { level, owed: [run.zones.wholeSearch(level)] };
    const shards = owed.map((shard) => renumberShard(shard, toSolver));
    for (const shard of shards) checkShard(shard, run.problem, level);
    return { level, owed: shards };
  };
  const listed = loadCliques(listCliques([proto.toWords(saved.largestClique)]), toSolver);
  const clique = listed.slice(1);
  rejectUnless(clique.length === 0 || run.pieces.cliques.firstFault(listed) < 0, "the largest clique is none");
  run.largest.clique = clique;
  run.largest.proven = saved.largestProven;
  run.largest.search = saved.largestSearch ? loadSearch(saved.largestSearch) : undefined;
  rejectUnless(
    (run.largest.search?.level ?? 0) <= run.problem.levelOf(clique),
    "the search for the largest clique is ahead of it",
  );
  for (const trial of saved.trials) {
    const candidate = loadCandidate(
      run,
      required(trial.candidate, "candidate"),
      numbering.variablesToSolver(saved.version),
    );
    run.trials.add({ candidate, search: loadSearch(required(trial.search, "search")) });
  }
}

function restoreMaster(run: Run, saved: proto.Checkpoint, numbering: Numbering): void {
  const toSolver = numbering.variablesToSolver(saved.version);
  run.pool.add(loadCliques(proto.toWords(saved.pool), numbering.toSolver(saved.version)));
  run.pool.cuts = saved.cuts;
  for (const each of saved.cutPool) {
    const { level } = required(each.question, "question");
    const leaf = numbering.loadPiece(required(each.leaf, "leaf"), saved.version);
    run.pieces.rootBound(leaf)(level);
    run.cutPool.add(level, leaf);
  }
  run.lastTree = saved.lastTree;
  run.treeNodes = saved.treeNodes;
  run.trees = saved.trees.map((tree) => loadTree(tree, run.problem, toSolver));
  run.proofs.bytes = saved.proofBytes;
  for (const tree of saved.cutOff) run.proofs.cutOff.set(tree.id, loadTree(tree, run.problem, toSolver));
}

/** Fills a new run from a checkpoint. Throws an `InputError` if that is damaged or belongs elsewhere. */
export function restore(run: Run, identity: Identity, state: Uint8Array, name: string): Past {
  const refusal = (fault: string): InputError =>
    new InputError(`The checkpoint in ${name} ${fault}. It was left as it is; choose another name to start afresh.`);
  let saved: proto.Checkpoint;
  try {
    saved = proto.Checkpoint.decode(state);
  } catch {
    throw refusal("is damaged: it cannot be decoded");
  }
  const fault = admit(saved, run, identity);
  if (fault) throw refusal(fault);
  try {
    widenLevels(saved);
    restoreBounds(run, saved, identity.numbering);
    restoreCliqueSearches(run, saved, identity.numbering);
    restoreMaster(run, saved, identity.numbering);
    const history = JSON.parse(saved.history);
    rejectUnless(Array.isArray(history), "the history is no list");
    return { seconds: saved.seconds, history };
  } catch (error) {
    const isDamage = [proto.RejectedMessage, ProofError, SyntaxError].some((kind) => error instanceof kind);
    throw isDamage ? refusal(`is damaged: ${(error as Error).message}`) : error;
  }
}
