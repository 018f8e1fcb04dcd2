import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { type Graph, verify } from "../../../app/index.js";
import { temporaryFolder } from "../../support/cli.js";
import { edgesOf, range } from "../../support/graphs.js";
import { checkCertificate, type LabelledGraph } from "./independent-checker.js";

export const fixture = (name: string) => fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url));

export const newPath = (name = "proof.cert") => join(temporaryFolder(), name);

export function labelled(graph: Graph): LabelledGraph {
  const labels = range(graph.vertices).map((v) => graph.labels.get(v));
  return { labels: labels.toReversed(), edges: edgesOf(graph).map(([u, v]) => [labels[u], labels[v]]) };
}

export const linesOf = (path: string) =>
  readFileSync(path, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

/** The kind of each piece's first node. */
export const kindsAtRoot = (path: string) => linesOf(path).flatMap(({ nodes }) => nodes?.[0][0] ?? []);

/** The text of these lines with a checksum that fits, so that only the mathematics can refuse it. */
export function sealed(lines: readonly { type?: string }[]): string {
  const body = lines.flatMap((line) => (line.type === "end" ? [] : `${JSON.stringify(line)}\n`)).join("");
  return `${body}${JSON.stringify({ type: "end", sha256: createHash("sha256").update(body).digest("hex") })}\n`;
}

/** Both checkers accept the certificate, and it claims what the result does. Returns how many leaves it has. */
export async function expectCertified(graph: Graph, path: string, result): Promise<number> {
  const verification = await verify(graph, path);
  if (!verification.valid) throw new Error(verification.reason);
  const answers = result.points ?? [result];
  expect(answers).toMatchObject(verification.claims);
  expect(checkCertificate(labelled(graph), readFileSync(path, "utf8"))).toEqual(verification.claims);
  return verification.leaves;
}
