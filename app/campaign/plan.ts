// Turns a campaign's file into one entry for each graph, budget or target, and seed.

import { existsSync } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import { glob, isDynamicPattern } from "tinyglobby";
import type { ConfigurationName } from "../../coordinator/methods/clique-inter/configurations.js";
import { quoted } from "../../core/wording.js";
import type { ReadOptions } from "../../io/formats/reader.js";
import { graphOptionsIn } from "../graph-options.js";
import { type Campaign, type Listing, readCampaign, type Source } from "./file.js";
import { questionOf } from "./results.js";

/** One graph of a campaign. Its paths are as written, so that the campaign's folder can be moved. */
export interface Subject {
  readonly path: string;
  readonly reading: ReadOptions;
  readonly costs?: string;
  readonly protect?: string;
  readonly nodes?: string;
  readonly vertexWeights?: string;
  readonly edges?: true;
}

/** One row of the table. Entries of the same graph share their `subject`. */
export interface Entry {
  readonly name: string;
  readonly subject: Subject;
  /** A budget as it is written, or such as "target 4". */
  readonly asked: string;
  /** Only a row of `block` has one. */
  readonly target?: number;
  readonly seed: number;
  readonly repeatable: boolean;
  /** That of the published method. The default method has none. */
  readonly configuration?: ConfigurationName;
  /** Seconds, over all resumptions. Infinite if there is none. */
  readonly timeLimit: number;
  readonly certificates: boolean;
  readonly proofLimit?: number;
}

type PlanOptions = Partial<Pick<Entry, "seed" | "repeatable" | "proofLimit">>;

export interface CampaignPlan {
  readonly entries: readonly Entry[];
  /** Where a path of the file leads. */
  locate(path: string): string;
}

/** What makes two entries the same solve. A name or a time limit can change without loss. */
export function identityOf({ subject, asked, seed, configuration, repeatable }: Entry): string {
  const extras = [configuration, repeatable && "repeatable"].filter(Boolean);
  return JSON.stringify([subject, asked, seed, ...extras]);
}

/** A pattern that matches nothing stays as it is, and so becomes a graph that does not exist. */
async function pathsFor(path: string, folder: string): Promise<string[]> {
  if (existsSync(resolve(folder, path)) || !isDynamicPattern(path)) return [path];
  const found = await glob(path, { cwd: folder, absolute: isAbsolute(path), expandDirectories: false });
  return found.length > 0 ? found.sort() : [path];
}

/** The rows of one entry of "graphs", less their graph. A key of its own replaces that of the top. */
function rowsOf(source: Source, top: Campaign, place: number, options: PlanOptions): Omit<Entry, "name" | "subject">[] {
  const own = top.graphs[place];
  const routeTo = (key: keyof Listing): PropertyKey[] => (key in own ? ["graphs", place, key] : [key]);
  const { budgets = [], targets = [], timeLimit = Infinity, certificates = false, ...settings } = { ...top, ...own };
  const { method, repeatable = options.repeatable ?? false, proofLimit = options.proofLimit } = settings;
  if (budgets.length + targets.length === 0) {
    throw source.fault(["graphs", place], 'has no budgets. Give "budgets" or "targets" here or at the top');
  }
  if (method !== "paper" && (own.configuration || (top.configuration && top.method !== "paper"))) {
    throw source.fault(routeTo("configuration"), 'needs "method: paper"');
  }
  if (method === "paper" && targets.length > 0)
    throw source.fault(routeTo("targets"), 'cannot go with "method: paper"');
  if (settings.edges && own.vertexWeights) throw source.fault(routeTo("vertexWeights"), 'cannot go with "edges"');
  if (method === "paper" && (settings.edges || own.vertexWeights))
    throw source.fault(routeTo(settings.edges ? "edges" : "vertexWeights"), 'cannot go with "method: paper"');
  const seedsOf = ({ seed, seeds }: Campaign | Listing): number[] | undefined => {
    if (seed !== undefined && seeds) throw source.fault(routeTo("seeds"), 'cannot go with "seed"');
    return seed === undefined ? seeds : [seed];
  };
  const seeds = seedsOf(own) ?? seedsOf(top) ?? [options.seed ?? 0];
  const configuration = method === "paper" ? (settings.configuration ?? "full") : undefined;
  const questions = [
    ...budgets.map((asked) => ({ asked })),
    ...targets.map((target) => ({ asked: `target ${target}`, target })),
  ];
  const common = { repeatable, configuration, timeLimit, certificates, proofLimit };
  return questions.flatMap((question) => seeds.map((seed) => ({ ...question, seed, ...common })));
}

/** Throws an `InputError` that names the line. It opens no graph. The options serve where the file is silent. */
export async function readPlan(file: string, options: PlanOptions = {}): Promise<CampaignPlan> {
  const { source, top } = await readCampaign(file);
  const entries = new Map<string, Entry>();
  for (const [place, own] of top.graphs.entries()) {
    const { costs, protect, nodes } = own;
    const reading = graphOptionsIn(own);
    const rows = rowsOf(source, top, place, options);
    for (const path of await pathsFor(own.path, dirname(file))) {
      const name = own.name === undefined || path === own.path ? (own.name ?? path) : `${own.name}: ${path}`;
      const subject = {
        path,
        reading,
        costs,
        protect,
        nodes,
        vertexWeights: own.vertexWeights,
        edges: (own.edges ?? top.edges) || undefined,
      } as const;
      for (const row of rows) {
        const fresh = { name, subject, ...row };
        const identity = identityOf(fresh);
        if (entries.has(identity))
          throw source.fault(["graphs", place], `repeats ${quoted(path)} at ${questionOf(row)}`);
        entries.set(identity, fresh);
      }
    }
  }
  return { entries: [...entries.values()], locate: (path) => resolve(dirname(file), path) };
}
