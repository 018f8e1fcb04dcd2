import { createHash } from "node:crypto";
import { ProofError } from "../errors.js";
import type { Problem } from "../problem.js";
import type { Naming } from "../problems/naming.js";
import type { Item } from "../problems/terms.js";
import {
  checkClaim,
  checkEssential,
  checkLowerBound,
  checkSameProblem,
  type PolicyClaim,
  statedFilters,
} from "./claims.js";
import { claimsOf, insist, isFields, whole } from "./fields.js";
import { CERTIFICATE_FORMAT, CERTIFICATE_VERSION, type Claim, type Fields, PLAIN_VERSION } from "./format.js";
import { ProofReader } from "./proof-reader.js";
import { StatedProblem } from "./stated-problem.js";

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

/** The first line of the certificate that starts with these bytes, or undefined if they start something else. */
export function certificateHeader(head: Buffer): Fields | undefined {
  const end = head.indexOf(LINE_FEED);
  const first = parse(end < 0 ? head : head.subarray(0, end));
  if (isFields(first)) return first.format === CERTIFICATE_FORMAT ? first : undefined;
  // One whose first line is broken is still a certificate, and a false one.
  return head.subarray(0, 100).includes(CERTIFICATE_FORMAT) ? {} : undefined;
}

/** Checks a certificate as it streams by, in all but the clique searches. Those go to `onPolicy` early. */
export class CertificateReader {
  readonly stated: StatedProblem;
  readonly claims: Claim<Item>[] = [];
  filters: string[] = [];
  /** Whether the checksum matched. It is judged last, so that a false claim is refused for what is false in it. */
  sealed = false;
  private readonly hash = createHash("sha256");
  private proofs: ProofReader | undefined;
  private lineNumber = 1;
  private ended = false;

  /** The certificate must be about the `naming`'s kind of problem. */
  constructor(
    private readonly naming: Naming,
    private readonly onPolicy: (policy: PolicyClaim, problem: Problem) => void,
  ) {
    this.stated = new StatedProblem(naming);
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
      insist(version > PLAIN_VERSION || !("problem" in line), "its version has the plain problem only");
      checkSameProblem(line, this.naming);
      this.filters = statedFilters(line);
    } else if (line.type === "end") this.finish(line);
    else if (line.type === "claim" && !this.proofs) this.takeClaim(line);
    else if (!this.stated.take(line)) {
      insist(this.claims.length > 0, "the line is of no known type, or no claim comes before it");
      this.proofs ??= new ProofReader(this.stated);
      this.proofs.take(line);
    }
  }

  private takeClaim(line: Fields): void {
    insist(!("points" in line), "a claim line holds one claim, and no points");
    const [claim] = claimsOf(line);
    const { problem } = this.stated;
    const policy = checkClaim(claim, this.stated);
    this.claims.push(claim);
    if (policy) this.onPolicy(policy, problem);
  }

  private finish(line: Fields): void {
    this.proofs?.requireCovered();
    insist(this.claims.length > 0, "there is no claim");
    const { proven = [] } = this.proofs ?? {};
    for (const claim of this.claims) {
      checkLowerBound(claim, proven, this.stated.problem.totalCost);
      checkEssential(claim, proven, this.stated);
    }
    this.sealed = line.sha256 === this.hash.digest("hex");
    this.ended = true;
  }
}
