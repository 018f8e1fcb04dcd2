import { createHash } from "node:crypto";
import type { OpenSearch, Run } from "../../coordinator/run.js";
import { ProofError } from "../../core/certificate/bound.js";
import { vertexOf } from "../../core/certificate/decisions.js";
import { Frontier } from "../../core/certificate/proof.js";
import { InputError } from "../../core/errors.js";
import { joinLists, listCliques } from "../../core/graph/cliques.js";
import { printable } from "../../core/wording.js";
import type { Improvement } from "../../io/results.js";
import * as proto from "../../proto/index.js";
import { fromPiece, toPiece } from "../../proto/pieces.js";
import { checkShard, toShard } from "../../proto/shards.js";
import { checkVertices, demand, required } from "../../proto/validate.js";
import type { Problem } from "../instance.js";

/** The earlier versions differ only in the proofs that they may hold, as the certificate's do, and are read alike. */
const VERSION = 4;

/** What must be the same for a checkpoint to be resumed. */
export type Identity = Pick<proto.Checkpoint, "graph" | "order" | "costs" | "problem">;

/** What a checkpoint holds besides the `Run`. */
export interface Past {
  readonly seconds: number;
  readonly history: readonly Improvement[];
}

export function identify({ graph, ordering, costs }: Problem, problem: string): Identity {
  const hash = (array: NodeJS.TypedArray): string => createHash("sha256").update(array).digest("hex");
  return { graph: graph.sha256, order: hash(ordering.original), costs: hash(costs), problem };
}

function saveSearch({ level, owed }: OpenSearch): proto.SavedSearch {
  return new proto.SavedSearch({ level, owed: owed.map(toShard) });
}

export function snapshot(run: Run, identity: Identity, { seconds, history }: Past): Uint8Array {
  const { bounds, largest, pool, lastTree, treeNodes } = run;
  const checkpoint = new proto.Checkpoint({
    ...identity,
    version: VERSION,
    seconds,
    history: JSON.stringify(history),
    largestClique: proto.toBytes(largest.clique),
    largestProven: largest.proven,
    largestSearch: largest.search && saveSearch(largest.search),
    trials: Array.from(run.trials, ({ candidate: { level, policy }, search }) => {
      const candidate = new proto.Candidate({ level, policy: [...policy] });
      return new proto.SavedTrial({ candidate, search: saveSearch(search) });
    }),
    incumbents: bounds.incumbents.map(({ level, policy }) => new proto.Candidate({ level, policy: [...policy] })),
    proofs: bounds.proofs.map(
      ({ level, budget, tree, leaf }) =>
        new proto.SavedProof({ question: new proto.Question({ level, budget }), tree, leaf: leaf && toPiece(leaf) }),
    ),
    trees: run.trees.map(({ id, question, frontier }) => {
      const open = Array.from(frontier.open, ([id, path]) => new proto.Subtree({ id, decisions: [...path] }));
      return new proto.SavedTree({ id, question: new proto.Question(question), nextSubtree: frontier.nextId, open });
    }),
    lastTree,
    treeNodes,
    pool: proto.toBytes(joinLists(pool.kept)),
    cuts: pool.cuts,
  });
  return proto.encode(proto.Checkpoint, checkpoint);
}

function mismatch(saved: proto.Checkpoint, identity: Identity): string | undefined {
  if (saved.version < 1 || saved.version > VERSION) return "was written by a later release";
  if (saved.graph !== identity.graph) return "belongs to another graph";
  if (saved.order !== identity.order) return "was written by a build that numbers this graph's vertices differently";
  if (saved.costs !== identity.costs) return "has other costs or other protected vertices";
  if (saved.problem === identity.problem) return undefined;
  return `belongs to another problem: ${printable(saved.problem)}, not ${identity.problem}`;
}

function restoreBounds(run: Run, saved: proto.Checkpoint): void {
  for (const { level, policy } of saved.incumbents) {
    checkVertices(policy, run.graph.vertices);
    run.bounds.reach({ level, policy, cost: run.costOf(policy) }, "checkpoint");
  }
  for (const proof of saved.proofs) {
    const { level, budget } = required(proof.question, "question");
    const leaf = proof.leaf ? fromPiece(proof.leaf) : undefined;
    demand(leaf ? run.pieces.rootBound(leaf).exceeds(level, budget) : proof.tree > 0, "a proof does not hold");
    run.bounds.refute({ level, budget, ...(leaf ? { leaf } : { tree: proof.tree }) }, "checkpoint");
  }
}

function restoreCliqueSearches(run: Run, saved: proto.Checkpoint): void {
  const checked = (search: proto.SavedSearch): OpenSearch => {
    for (const shard of search.owed) checkShard(shard, run.graph, search.level);
    return search;
  };
  const clique = proto.toWords(saved.largestClique);
  demand(clique.length === 0 || run.cliques.firstFault(listCliques([clique])) < 0, "the largest clique is none");
  run.largest.clique = clique;
  run.largest.proven = saved.largestProven;
  run.largest.search = saved.largestSearch ? checked(saved.largestSearch) : undefined;
  demand((run.largest.search?.level ?? 0) <= clique.length, "the search for the largest clique is ahead of it");
  for (const trial of saved.trials) {
    const { level, policy } = required(trial.candidate, "candidate");
    checkVertices(policy, run.graph.vertices);
    const search = checked(required(trial.search, "search"));
    run.trials.add({ candidate: { level, policy, cost: run.costOf(policy) }, search });
  }
}

function restoreMaster(run: Run, saved: proto.Checkpoint): void {
  run.pool.add(proto.toWords(saved.pool));
  run.pool.cuts = saved.cuts;
  run.lastTree = saved.lastTree;
  run.treeNodes = saved.treeNodes;
  run.trees = saved.trees.map((tree) => {
    const { level, budget } = required(tree.question, "question");
    for (const { decisions } of tree.open) checkVertices(decisions.map(vertexOf), run.graph.vertices);
    const open = new Map(tree.open.map(({ id, decisions }) => [id, decisions]));
    return { id: tree.id, question: { level, budget }, frontier: new Frontier(open, tree.nextSubtree) };
  });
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
  const fault = mismatch(saved, identity);
  if (fault) throw refusal(fault);
  try {
    restoreBounds(run, saved);
    restoreCliqueSearches(run, saved);
    restoreMaster(run, saved);
    const history = JSON.parse(saved.history);
    demand(Array.isArray(history), "the history is no list");
    return { seconds: saved.seconds, history };
  } catch (error) {
    const isDamage = [proto.RejectedMessage, ProofError, SyntaxError].some((kind) => error instanceof kind);
    throw isDamage ? refusal(`is damaged: ${(error as Error).message}`) : error;
  }
}
