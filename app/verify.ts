import { checkClaim, checkSameProblem, type PolicyClaim, statedFilters } from "../core/certificate/claims.js";
import { claimsOf, insist } from "../core/certificate/fields.js";
import { CERTIFICATE_VERSION, type Claim, type Fields } from "../core/certificate/format.js";
import { CertificateReader, certificateHeader } from "../core/certificate/reader.js";
import { InputError, ProofError } from "../core/errors.js";
import { type GraphSummary, summarise } from "../core/graph/graph.js";
import type { Problem } from "../core/problem.js";
import { quotedItem } from "../core/problems/naming.js";
import { type Edge, type Item, termsOf, type Variant } from "../core/problems/terms.js";
import { quoted } from "../core/wording.js";
import type { Activity } from "../io/activity.js";
import { withInput } from "../io/formats/input/bytes.js";
import { decodeInput, type Text } from "../io/formats/input/encoding.js";
import { fileFault } from "../io/formats/input/faults.js";
import { isResult, readResult } from "../io/formats/json-result.js";
import type { ReadOptions } from "../io/formats/read-options.js";
import { checkStatedHash } from "../io/prepared/hash.js";
import { type BlockResult, type CurveResult, RESULT_VERSION, type SolveResult } from "../io/results.js";
import { SearchThreads } from "../runtime/threads/search-threads.js";
import { type GraphInput, toPrepared } from "./input.js";
import { Instance } from "./instance.js";
import { withWarnings } from "./option-names.js";
import type { OfEdges, PriceOptions } from "./price-options.js";
import { kindOf } from "./prices.js";

const TICK_MILLISECONDS = 100;
const READING_SHARE = 0.3;
const LABELS_SHOWN = 8;
const NEITHER = "is neither a certificate nor a JSON result of solve, curve or block.";

/**
 * A result does not hold its costs and protected vertices, so it needs those of its run. A certificate holds
 * its own, and must agree with any that are given. An aborted `signal` rejects with its reason.
 */
export interface VerifyOptions extends ReadOptions, PriceOptions {}

interface Confirmed<Item> {
  readonly valid: true;
  readonly claims: readonly Claim<Item>[];
  readonly problem?: Variant;
  /** How many vertices cost other than 1, and how many are protected, in the problem that was checked. */
  readonly priced: number;
  readonly protected: number;
  /** How many leaves the proofs have. */
  readonly leaves: number;
  /** The flags that the file says its graph was read with. */
  readonly filters: readonly string[];
}

export type Verification<Item = string> = {
  readonly formatVersion: typeof RESULT_VERSION;
  readonly graph: GraphSummary;
  /** A certificate shows both bounds. A result shows its policies alone. */
  readonly kind: "certificate" | "result";
  readonly warnings: readonly string[];
} & (Confirmed<Item> | { readonly valid: false; readonly reason: string });

/** The checks of one file against one problem. The clique searches run beside the others. */
class Verifier {
  private readonly searches: { level: number; problem: Problem; left: Promise<number[] | undefined> }[] = [];

  constructor(
    private readonly instance: Instance,
    private readonly threads: SearchThreads,
    private readonly options: VerifyOptions,
    private readonly warnings: readonly string[],
  ) {}

  certificate(text: Text): Promise<Verification<Item>> {
    return this.judge("certificate", async () => {
      const reader = new CertificateReader(this.instance.naming, (claim, problem) => this.search(claim, problem));
      await reader.read(text.all);
      const { claims, leaves, filters, stated } = reader;
      this.compare(stated.problem);
      await this.awaitSearches();
      insist(reader.sealed, "it was changed after it was written: its checksum does not match");
      return { claims, leaves, filters, problem: stated.problem };
    });
  }

  result(result: Fields): Promise<Verification<Item>> {
    const { instance } = this;
    return this.judge("result", async () => {
      if ("graph" in result) checkSameProblem(result, instance.naming);
      // That someone is essential is a lower bound, which only a certificate shows.
      const claims = claimsOf(result).map((claim) =>
        "essential" in claim ? { ...claim, essential: undefined } : claim,
      );
      for (const claim of claims) {
        const policy = checkClaim(claim, instance);
        if (policy) this.search(policy, instance.problem);
      }
      await this.awaitSearches();
      return { claims, problem: instance.problem, leaves: 0, filters: statedFilters(result) };
    });
  }

  private async judge(
    kind: Verification["kind"],
    check: () => Promise<Pick<Confirmed<Item>, "claims" | "leaves" | "filters"> & { problem: Problem }>,
  ): Promise<Verification<Item>> {
    const about = {
      formatVersion: RESULT_VERSION,
      kind,
      graph: summarise(this.instance.graph),
      warnings: this.warnings,
    } as const;
    try {
      const { claims, problem, leaves, filters } = await check();
      const { costs } = problem;
      const counts = { priced: 0, protected: 0 };
      for (let v = 0; v < costs.length; v++) if (costs[v] !== 1) counts[costs[v] < Infinity ? "priced" : "protected"]++;
      return {
        ...about,
        valid: true,
        ...(problem.kind === "vertices" ? {} : { problem: problem.kind }),
        claims,
        ...counts,
        leaves,
        filters,
      };
    } catch (error) {
      if (!(error instanceof ProofError)) throw error;
      return { ...about, valid: false, reason: error.message };
    }
  }

  private search({ level, policy }: PolicyClaim, problem: Problem): void {
    const left = this.threads.cliqueAbove(problem, level, policy);
    // Nobody waits for it if another check fails first.
    left.catch(() => {});
    this.searches.push({ level, problem, left });
  }

  private async awaitSearches(): Promise<void> {
    for (const { level, problem, left } of this.searches) {
      const clique = await left;
      if (!clique) continue;
      const labels = this.instance.labelsOf(clique).map(quoted);
      const shown = `${labels.slice(0, LABELS_SHOWN).join(", ")}${labels.length > LABELS_SHOWN ? ", …" : ""}`;
      throw new ProofError(
        `the policy leaves a clique of ${problem.levelOf(Uint32Array.from(clique))}, which is ${termsOf(problem.kind).larger} than ${level}: ${shown}`,
      );
    }
  }

  private compare({ costs: stated, weights }: Problem): void {
    const { options } = this;
    const { problem: given, naming } = this.instance;
    const other =
      options.vertexWeights === undefined
        ? -1
        : (weights ?? []).findIndex((weight, v) => weight !== given.weights?.[v]);
    if (other >= 0)
      throw new ProofError(`in it ${quotedItem(naming.itemOf(other))} has another weight than is given here`);
    if (options.costs === undefined && options.protect === undefined) return;
    const v = stated.findIndex((cost, v) =>
      Math.max(cost, given.costs[v]) === Infinity
        ? options.protect !== undefined && cost !== given.costs[v]
        : options.costs !== undefined && cost !== given.costs[v],
    );
    if (v < 0) return;
    const describe = (cost: number): string => (cost === Infinity ? "is protected" : `costs ${cost}`);
    const label = quotedItem(naming.itemOf(v));
    throw new ProofError(`in it ${label} ${describe(stated[v])}, but as given here it ${describe(given.costs[v])}`);
  }
}

type Claimed<Item> = string | SolveResult<Item> | CurveResult<Item> | BlockResult<Item>;

/** The file says which problem it is about, unless the options do. */
function optionsFor({ problem }: Fields, isCertificate: boolean, options: VerifyOptions): VerifyOptions {
  if (kindOf(options) !== "vertices") return options;
  if (problem !== "weights") return { ...options, edges: problem === "edges" };
  if (isCertificate) return { ...options, vertexWeights: {} };
  throw new InputError(
    "The result is about cliques with weights, and does not hold those. Pass the run's --vertex-weights.",
  );
}

/**
 * Checks a certificate, or the policies of a result, against the graph. `claimed` is the path of either, or a result.
 * A false claim resolves with `valid` false and the reason. A file that is missing, or is neither, is an `InputError`.
 */
export function verify(
  graph: GraphInput,
  claimed: Claimed<Edge>,
  given: OfEdges<VerifyOptions>,
): Promise<Verification<Edge>>;
export function verify(graph: GraphInput, claimed: Claimed<string>, given?: VerifyOptions): Promise<Verification>;
export async function verify(
  graph: GraphInput,
  claimed: Claimed<Item>,
  given: VerifyOptions = {},
): Promise<Verification<Item>> {
  const { options, warnings } = withWarnings("verify", given);
  const { signal } = options;
  signal?.throwIfAborted();
  if (typeof claimed !== "string" && !isResult(claimed)) throw new InputError(`What was given to verify ${NEITHER}`);
  if (graph === "-" && claimed === "-") throw new InputError("Only one of the two files can be standard input.");
  const threads = new SearchThreads();
  const stop = (): void => void threads.close(signal?.reason);
  signal?.addEventListener("abort", stop);
  // Reading the proofs and searching the policies go on side by side.
  let read = 1;
  let ticker: NodeJS.Timeout | undefined;
  const onActivity = ({ share = 0 }: Activity): void => {
    read = share;
  };
  const load = async (about: Fields, isCertificate = false): Promise<Verifier> => {
    const own = optionsFor(about, isCertificate, options);
    const instance = await Instance.load(await toPrepared(graph, options), own);
    for (const warning of instance.graph.source.warnings ?? []) options.onWarning(warning);
    await checkStatedHash(instance.graph, options);
    const tick = (): void =>
      options.onActivity?.({ name: "verifying", share: READING_SHARE * read + (1 - READING_SHARE) * threads.done });
    ticker = setInterval(tick, TICK_MILLISECONDS);
    return new Verifier(instance, threads, options, warnings);
  };
  try {
    if (typeof claimed !== "string") return await (await load({ ...claimed })).result({ ...claimed });
    return await withInput(claimed, { signal, onActivity }, async (input) => {
      const text = await decodeInput(input).catch((error) => {
        throw error instanceof InputError ? fileFault(input.name, NEITHER) : error;
      });
      const header = certificateHeader(text.head);
      if (!header) {
        const result = await readResult(text);
        if (!result) throw fileFault(text.name, NEITHER);
        return (await load(result)).result(result);
      }
      if (Number(header.version) > CERTIFICATE_VERSION)
        throw fileFault(text.name, `is of version ${Number(header.version)}, which needs a later release.`);
      return (await load(header, true)).certificate(text);
    });
  } finally {
    clearInterval(ticker);
    signal?.removeEventListener("abort", stop);
    await threads.close();
  }
}
