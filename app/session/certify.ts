import type { Proof } from "../../coordinator/bounds.js";
import { Rederivation } from "../../coordinator/methods/level/rederivation.js";
import { claimsOf } from "../../core/certificate/fields.js";
import type { ProofPiece } from "../../core/certificate/proof.js";
import { shortenLeaf } from "../../core/certificate/shorten.js";
import { certificateBytes } from "../../core/certificate/writer.js";
import { InputError } from "../../core/errors.js";
import { summarise } from "../../core/graph/graph.js";
import { writeAtomically } from "../../io/output-file.js";
import { decodePiece } from "../../proto/pieces.js";
import type { Session } from "./session.js";

function proofsFor({ options, run, essential }: Session, result: object): Proof[] {
  if (options.certificate === undefined || run.goals.length === 0) return [];
  // An infeasible target is shown by its clique alone.
  if (!claimsOf(result).some(({ lowerBound }) => lowerBound)) return [...essential];
  return [...new Set(run.goals.flatMap(({ proof }) => proof ?? [])), ...essential];
}

/** Whether the certificate needs the workers, for subtrees that were finished past the proof limit. */
export function mustDerive(session: Session, result: object): boolean {
  return proofsFor(session, result).some(({ tree = 0 }) => session.run.proofs.cutOff.has(tree));
}

async function* piecesOf(session: Session, { leaf, tree = 0, level, budget }: Proof): AsyncGenerator<ProofPiece> {
  const question = { level, budget };
  const { run, deadline } = session;
  if (leaf) return yield shortenLeaf(leaf, question, run.problem);
  yield* session.piecesOf(tree);
  const cutOff = run.proofs.cutOff.get(tree);
  if (!cutOff) return;
  for (const plan = new Rederivation(run, cutOff, question); !plan.isFinished; ) {
    await session.coordinator.follow(plan, deadline.interrupted);
    if (deadline.interrupted.aborted && !plan.isFinished) {
      const advice = "If it has a checkpoint, the same command tries again.";
      const cause = "the run was stopped before the proof past --proof-limit was derived again";
      throw session.failure?.error ?? new InputError(`The certificate was not written: ${cause}. ${advice}`);
    }
    // More may arrive while a batch is being written.
    for (let batch = plan.takeBatch(); batch.length > 0; batch = plan.takeBatch()) {
      for (const piece of batch) yield decodePiece(piece);
    }
  }
}

/** Writes the certificate of a finished session's result, if its options ask for one. */
export async function certify(session: Session, result: object): Promise<void> {
  const { options, instance, run } = session;
  if (options.certificate === undefined || run.goals.length === 0) return;
  const proofs = proofsFor(session, result).map((proof) => ({
    ...proof,
    isPlain: proof.leaf && !proof.leaf.cuts?.length,
    pieces: () => piecesOf(session, proof),
  }));
  const { graph, ordering, naming, problem } = instance;
  const essential = instance.itemsOf(session.essential.map(({ kept }) => kept));
  const claims = claimsOf(essential.length > 0 ? { ...result, essential } : result);
  const evidence = {
    graph: summarise(graph),
    filters: graph.source.filters,
    original: ordering.original,
    variables: naming.numbers.original,
    problem,
    claims,
    proofs,
  };
  await writeAtomically(options.certificate, certificateBytes(evidence));
}
