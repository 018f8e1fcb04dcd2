import { createHash } from "node:crypto";
import { ProofError } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import type { Ordering } from "../graph/ordering.js";
import {
  checkClaim,
  checkEssential,
  checkLowerBound,
  checkSameGraph,
  type PolicyClaim,
  type PricedGraph,
  statedFilters,
} from "./claims.js";
import { claimsOf, insist, isFields, list, whole, wholes } from "./fields.js";
import { CERTIFICATE_FORMAT, CERTIFICATE_VERSION, type Claim, type Fields } from "./format.js";
import { orderedVertex, ProofReader } from "./proof-reader.js";

const LINE_FEED = 10;
/** A longer line would not fit in a string. */
const MOST_LINE_BYTES = 2 ** 29 - 2 ** 10;

function parse(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

/** The version of the certificate that starts with these bytes, or undefined if they start something else. */
export function certificateVersion(head: Buffer): number | undefined {
  const end = head.indexOf(LINE_FEED);
  const first = parse(end < 0 ? head : head.subarray(0, end));
  if (isFields(first)) return first.format === CERTIFICATE_FORMAT ? Number(first.version) : undefined;
  // One whose first line is broken is still a certificate, and a false one.
  return head.subarray(0, 100).includes(CERTIFICATE_FORMAT) ? CERTIFICATE_VERSION : undefined;
}

/** Checks a certificate as it streams by, in all but the clique searches. Those go to `onPolicy` early. */
export class CertificateReader implements PricedGraph {
  readonly costs: Float64Array;
  readonly claims: Claim[] = [];
  filters: string[] = [];
  /** Whether the checksum matched. It is judged last, so that a false claim is refused for what is false in it. */
  sealed = false;
  private readonly hash = createHash("sha256");
  private proofs: ProofReader | undefined;
  private lineNumber = 1;
  private ended = false;

  constructor(
    readonly graph: Graph,
    readonly ordering: Ordering,
    private readonly onPolicy: (policy: PolicyClaim) => void,
  ) {
    this.costs = new Float64Array(graph.vertices).fill(1);
  }

  get leaves(): number {
    return this.proofs?.leaves ?? 0;
  }

  /** Throws a `ProofError` that names the line and the reason. */
  async read(chunks: AsyncIterable<Buffer>): Promise<void> {
    let held: Buffer[] = [];
    let heldBytes = 0;
    for await (const chunk of chunks) {
      let start = 0;
      for (let end = chunk.indexOf(LINE_FEED) + 1; end > 0; end = chunk.indexOf(LINE_FEED, start) + 1) {
        const rest = chunk.subarray(start, end);
        this.takeLine(heldBytes > 0 ? Buffer.concat([...held, rest]) : rest);
        held = [];
        heldBytes = 0;
        start = end;
      }
      held.push(chunk.subarray(start));
      heldBytes += chunk.length - start;
      insist(heldBytes <= MOST_LINE_BYTES, `line ${this.lineNumber} is too long`);
    }
    const last = Buffer.concat(held);
    if (heldBytes > 0 && (this.ended || isFields(parse(last)))) this.takeLine(last);
    insist(this.ended, `it is cut short at line ${this.lineNumber}`);
  }

  private takeLine(bytes: Buffer): void {
    try {
      insist(!this.ended, "there is text after the end");
      const line = parse(bytes);
      insist(isFields(line), "the line is not a JSON object");
      this.take(line);
    } catch (error) {
      throw error instanceof ProofError ? new ProofError(`line ${this.lineNumber}: ${error.message}`) : error;
    }
    if (!this.ended) this.hash.update(bytes);
    this.lineNumber++;
  }

  private take(line: Fields): void {
    if (this.lineNumber === 1) {
      const version = whole(line.version, "the version");
      insist(version >= 1 && version <= CERTIFICATE_VERSION, "the version is of no known kind");
      checkSameGraph(line, this.graph);
      this.filters = statedFilters(line);
    } else if (line.type === "end") this.finish(line);
    else if ((line.type === "costs" || line.type === "protected") && this.claims.length === 0) this.takePrices(line);
    else if (line.type === "claim" && !this.proofs) this.takeClaim(line);
    else {
      insist(this.claims.length > 0, "the line is of no known type, or no claim comes before it");
      this.proofs ??= new ProofReader(this);
      this.proofs.take(line);
    }
  }

  private takePrices(line: Fields): void {
    const vertices = list(line.vertices, "the vertices");
    const costs = line.type === "costs" ? wholes(line.costs, "the costs") : vertices.map(() => Infinity);
    insist(costs.length === vertices.length, "vertices and costs do not pair up");
    for (const [i, vertex] of vertices.entries()) {
      const v = orderedVertex(vertex, this.ordering.rank);
      insist(costs[i] > 1, "a listed cost is below 2");
      insist(this.costs[v] === 1, "a vertex is given a cost or protected twice");
      this.costs[v] = costs[i];
    }
  }

  private takeClaim(line: Fields): void {
    insist(!("points" in line), "a claim line holds one claim, and no points");
    const [claim] = claimsOf(line);
    const policy = checkClaim(claim, this);
    this.claims.push(claim);
    if (policy) this.onPolicy(policy);
  }

  private finish(line: Fields): void {
    this.proofs?.requireCovered();
    insist(this.claims.length > 0, "there is no claim");
    // While the total is exact, so is every sum of costs that was taken above.
    const total = whole(
      this.costs.reduce((sum, cost) => (cost < Infinity ? sum + cost : sum), 0),
      "the total cost",
    );
    const { proven = [] } = this.proofs ?? {};
    for (const claim of this.claims) {
      checkLowerBound(claim, proven, total);
      checkEssential(claim, proven, this, total);
    }
    this.sealed = line.sha256 === this.hash.digest("hex");
    this.ended = true;
  }
}
