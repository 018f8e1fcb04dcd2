import type { Command } from "commander";
import type { Claim } from "../../core/certificate/format.js";
import { type Item, type Terms, termsOf } from "../../core/problems/terms.js";
import { counted, grouped, printable, printableJson } from "../../core/wording.js";
import { type Verification, verify } from "../verify.js";
import { interruptibly } from "./interruption.js";
import { noticesOn } from "./notices.js";
import { withDisplay } from "./progress.js";
import { addReadFlags, addVertexFileFlags, type ReadFlags, readOptionsFrom } from "./read-flags.js";
import { writeOut } from "./standard-output.js";

interface VerifyFlags extends ReadFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly costs?: string;
  readonly protect?: string;
  readonly edges?: boolean;
  readonly vertexWeights?: string;
}

function sentence(claim: Claim<Item>, proven: boolean, terms: Terms): string {
  const { lowerBound, upperBound, policy } = claim;
  const removal = `removing ${terms.count(policy.length)}`;
  if ("budget" in claim) {
    const floor = lowerBound === upperBound ? "no policy does better" : `no policy goes below ${lowerBound}`;
    const upper = `${removal} leaves no clique ${terms.larger} than ${upperBound}`;
    const essential = claim.essential
      ? ` ${counted(claim.essential.length, `${terms.one} is`, `${terms.many} are`)} essential to that.`
      : "";
    return `Budget ${grouped(claim.budget)}: ${upper}${proven ? `, and ${floor}` : ""}.${essential}`;
  }
  const start = `Target ${claim.target}:`;
  if (claim.clique) return `${start} no policy reaches it, as a clique of ${claim.clique.length} is protected.`;
  const upper =
    upperBound === null ? "no policy is given" : `${removal} reaches it at a cost of ${grouped(upperBound)}`;
  const floor = lowerBound === upperBound ? "none is cheaper" : `none costs less than ${grouped(lowerBound ?? 0)}`;
  return `${start} ${upper}${proven ? `, and ${floor}` : ""}.`;
}

function summary(verification: Verification<Item> & { valid: true }): string {
  const { kind, claims, priced, protected: kept, filters } = verification;
  const proven = kind === "certificate";
  const terms = termsOf(verification.problem);
  const prices = `${terms.count(priced)} of a cost other than 1, and ${grouped(kept)} protected`;
  return [
    proven ? "The certificate holds." : `The result's ${claims.length > 1 ? "policies hold" : "policy holds"}.`,
    ...claims.map((claim) => `  ${sentence(claim, proven, terms)}`),
    ...(priced + kept > 0 ? [`This is with ${prices}.`] : []),
    ...(filters.length > 0 ? [`It says that its graph was read with ${filters.join(" ")}`] : []),
    ...(proven ? [] : ["Lower bounds were not checked: that takes the file that --certificate writes."]),
    "",
  ].join("\n");
}

async function run(graph: string, file: string, flags: VerifyFlags, signal: AbortSignal): Promise<void> {
  const { costs, protect, edges, vertexWeights, json } = flags;
  const verification = await withDisplay(flags, (display) =>
    verify(graph, file, {
      ...readOptionsFrom(flags),
      ...noticesOn(display),
      costs,
      protect,
      edges,
      vertexWeights,
      signal,
      onActivity: display?.showActivity,
    }),
  );
  if (json) writeOut(`${printableJson(verification)}\n`);
  if (verification.valid) {
    if (!json) writeOut(summary(verification));
    return;
  }
  const { kind, reason } = verification;
  const unpriced = kind === "result" && costs === undefined && protect === undefined && /stated|protected/.test(reason);
  const advice = unpriced ? " If the run had --costs or --protect, pass them here too." : "";
  process.stderr.write(`interdict: ${printable(file)} does not hold: ${reason}.${advice}\n`);
  process.exitCode = 1;
}

export function addVerifyCommand(program: Command): void {
  const command = program
    .command("verify")
    .description("check a certificate (both bounds) or a JSON result (the policy alone) against the graph")
    .argument("<graph>", "a graph file, or - for standard input")
    .argument("<file>", "what --certificate wrote, or what --json printed")
    .option("--json", "print one JSON object")
    .option("--costs <file>", "the run's costs, for a JSON result; a certificate holds its own")
    .option("--protect <file>", "the run's protected labels, likewise")
    .option("--vertex-weights <file>", "the run's weights, likewise")
    .option("--edges", "insist that it is about removing edges")
    .option("-q, --quiet", "print no progress");
  addVertexFileFlags(addReadFlags(command))
    .addHelpText(
      "after",
      `
The exit code is 0 if the claim holds, and 1 if it does not.

Example:
  interdict solve examples/harbour.csv -k 3 --certificate harbour.cert
  interdict verify examples/harbour.csv harbour.cert`,
    )
    .action((graph: string, file: string, flags: VerifyFlags) =>
      interruptibly((signal) => run(graph, file, flags, signal)),
    );
}
