import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { createGzip } from "node:zlib";
import type { Command } from "commander";
import { InputError } from "../../core/errors.js";
import { checkEndings } from "../../io/endings.js";
import { LIMITS } from "../../io/formats/limits.js";
import { gnp } from "../../io/generate/gnp.js";
import { dimacsBytes, type Model } from "../../io/generate/model.js";
import { social } from "../../io/generate/social.js";
import { checkWritable, writeAtomically, writeFault } from "../../io/output-file.js";
import { requireWhole } from "../options.js";
import { interruptibly } from "./interruption.js";
import { toNumber } from "./number-flags.js";
import { isOutputFile, writeOut } from "./standard-output.js";

/** A graph of more vertices than this, with few edges, could not be read back. */
const MOST_VERTICES = LIMITS.untouchedVertices;
const DEFAULT_EDGES_A_VERTEX = 10;

interface GenerateFlags {
  readonly vertices: number;
  readonly seed: number;
  readonly output?: string;
}

function gnpFrom({ vertices, probability, seed }: GenerateFlags & { probability: number }): Model {
  if (!(probability >= 0 && probability <= 1)) throw new InputError("--probability must be a number from 0 to 1.");
  if ((probability * vertices * (vertices - 1)) / 2 > LIMITS.edges) {
    throw new InputError(`That graph would have over ${LIMITS.edges} edges. Lower --vertices or --probability.`);
  }
  return gnp(vertices, probability, seed);
}

function socialFrom({ vertices, edges, seed }: GenerateFlags & { edges?: number }): Model {
  const most = Math.min(LIMITS.edges, (vertices * (vertices - 1)) / 2);
  const wanted = edges ?? Math.min(most, DEFAULT_EDGES_A_VERTEX * vertices);
  requireWhole(`For a connected graph of ${vertices} vertices, --edges`, wanted, vertices - 1, most);
  return social(vertices, wanted, seed);
}

/** Gives the event loop a turn between chunks, so that a signal is heard. */
async function* chunksOf(model: Model, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  for (const chunk of dimacsBytes(model)) {
    yield chunk;
    await setImmediate();
    signal.throwIfAborted();
  }
}

async function write(chunks: AsyncIterable<Uint8Array>, output: string): Promise<void> {
  if (output !== "-") {
    return writeAtomically(output, /\.gz$/i.test(output) ? Readable.from(chunks).compose(createGzip()) : chunks);
  }
  if (isOutputFile()) for await (const chunk of chunks) writeOut(chunk);
  else {
    await pipeline(chunks, process.stdout, { end: false }).catch((error) => {
      if (error.code !== "EPIPE") throw writeFault("Standard output", error);
    });
  }
}

function addModel<Flags extends GenerateFlags>(parent: Command, name: string, from: (flags: Flags) => Model): Command {
  return parent
    .command(name)
    .requiredOption("-n, --vertices <count>", "the number of vertices", toNumber)
    .option("--seed <n>", "the same seed gives the same graph", toNumber, 0)
    .option("-o, --output <file>", "write here and not to standard output; a name that ends in .gz is compressed")
    .option("-q, --quiet", "accepted for symmetry; generate prints no progress")
    .action(async (flags: Flags) => {
      const { vertices, seed, output = "-" } = flags;
      requireWhole("--vertices", vertices, 1, MOST_VERTICES);
      requireWhole("--seed", seed, 0, 2 ** 32 - 1);
      checkEndings({ generated: output.replace(/\.gz$/i, "") });
      if (output !== "-") await checkWritable(output);
      const model = from(flags);
      await interruptibly((signal) => write(chunksOf(model, signal), output));
    });
}

export function addGenerateCommand(program: Command): void {
  const generate = program
    .command("generate")
    .description("write a seeded random graph in DIMACS format")
    .addHelpText(
      "after",
      `
Examples:
  interdict generate gnp -n 100 -p 0.5 --seed 1 | interdict solve - -k 10%
  interdict generate social -n 100000 -m 2000000 -o social.clq`,
    );
  addModel(generate, "gnp", gnpFrom)
    .description("each pair of vertices is an edge with the same probability")
    .requiredOption("-p, --probability <p>", "that of each edge, from 0 to 1", toNumber);
  addModel(generate, "social", socialFrom)
    .description("a connected graph with power-law degrees and overlapping communities that hold cliques")
    .option("-m, --edges <count>", `the number of edges (default: ${DEFAULT_EDGES_A_VERTEX} a vertex)`, toNumber);
}
