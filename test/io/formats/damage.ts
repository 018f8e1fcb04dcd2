import fc from "fast-check";
import { expect } from "vitest";
import { InputError } from "../../../core/errors.js";
import type { Graph } from "../../../core/graph/graph.js";

const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n\r\t ",#09<>[]{}*&\\')));
const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), byte), { maxLength: 4 });

/** Seeded copies with a few bytes changed, of which some are also cut off. */
export function damagedCopies(bytes: Buffer, count: number): Buffer[] {
  const damage = fc.tuple(changes, fc.noBias(fc.nat(3 * bytes.length)));
  return fc.sample(damage, { seed: 5, numRuns: count }).map(([changed, length]) => {
    const copy = Buffer.from(bytes);
    for (const [at, value] of changed) copy[at % copy.length] = value;
    return copy.subarray(0, length);
  });
}

/** The graph, or nothing if the file is refused in a message that is fit to show. Anything else fails the test. */
export async function expectGraphOrRefusal(reading: Promise<Graph>): Promise<Graph | undefined> {
  try {
    const graph = await reading;
    expect(graph.neighbours.length).toBe(2 * graph.edges);
    expect(graph.neighbours.every((v) => v < graph.vertices)).toBe(true);
    return graph;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/graph\.txt/);
    expect(error.message.replace(/\n(?=Its first rows| {2}line \d)/g, "")).not.toMatch(
      /\p{Cc}|undefined(?! entity)|NaN/u,
    );
    return undefined;
  }
}
