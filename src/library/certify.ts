import { claimsOf } from "../certificate/fields.js";
import { certificateBytes } from "../certificate/writer.js";
import { InputError } from "../graph/errors.js";
import { summarise } from "../graph/graph.js";
import { writeAtomically } from "./output-file.js";
import type { Session } from "./session.js";

/** The run has its answer, but the certificate could not be written, as on a disk that has filled up. */
export class UnwrittenCertificate extends InputError {
  constructor(
    message: string,
    readonly result: object,
  ) {
    super(message);
  }
}

/** Writes the certificate of a finished session's result, if its options ask for one. */
export async function certify(session: Session, result: object): Promise<void> {
  const { options, problem, run } = session;
  if (options.certificate === undefined || run.goals.length === 0) return;
  const claims = claimsOf(result);
  // An infeasible target is shown by its clique alone.
  const needed = claims.some(({ lowerBound }) => lowerBound) ? run.goals.flatMap(({ proof }) => proof ?? []) : [];
  const proofs = [...new Set(needed)].map((proof) => ({ ...proof, pieces: () => session.piecesOf(proof) }));
  const { graph, ordering, costs } = problem;
  const evidence = { graph: summarise(graph), original: ordering.original, costs, claims, proofs };
  await writeAtomically(options.certificate, certificateBytes(evidence)).catch((error) => {
    throw error instanceof InputError ? new UnwrittenCertificate(error.message, result) : error;
  });
}
