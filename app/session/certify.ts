import { claimsOf } from "../../core/certificate/fields.js";
import { certificateBytes } from "../../core/certificate/writer.js";
import { summarise } from "../../core/graph/graph.js";
import { writeAtomically } from "../../io/output-file.js";
import type { Session } from "./session.js";

/** Writes the certificate of a finished session's result, if its options ask for one. */
export async function certify(session: Session, result: object): Promise<void> {
  const { options, instance, run } = session;
  if (options.certificate === undefined || run.goals.length === 0) return;
  const claims = claimsOf(result);
  // An infeasible target is shown by its clique alone.
  const needed = claims.some(({ lowerBound }) => lowerBound) ? run.goals.flatMap(({ proof }) => proof ?? []) : [];
  const proofs = [...new Set(needed)].map((proof) => ({ ...proof, pieces: () => session.piecesOf(proof) }));
  const { graph, ordering, costs } = instance;
  const evidence = { graph: summarise(graph), original: ordering.original, costs, claims, proofs };
  await writeAtomically(options.certificate, certificateBytes(evidence));
}
