import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { dataFile } from "../test/support/data.js";
import { Unavailable } from "./suite.js";

/** A row of graphs/expected.tsv. */
export interface Instance {
  readonly name: string;
  readonly file: string;
  readonly path: string;
  readonly vertices: number;
  readonly edges: number;
  readonly cliqueNumber: number;
  readonly budget: number;
  readonly lower: number;
  readonly upper: number;
  /** The slides' figures as the table spells them, with empty ones where they have none. */
  readonly published?: Record<"lower" | "upper" | "lmin" | "lmax" | "seconds", string>;
}

/** What an answer is compared with. */
export type Known = Partial<Pick<Instance, "vertices" | "edges" | "cliqueNumber" | "lower" | "upper">>;

export function graphFile(name: string): string {
  return dataFile(`graphs/${name}`, (reason) => {
    throw new Unavailable(reason);
  });
}

/** The instances whose graphs lie in these folders. */
export function instancesIn(...folders: string[]): Instance[] {
  return instancesOf("expected.tsv").filter(({ file }) => folders.includes(file.split("/")[0]));
}

/** Those of one table in graphs/. */
export function instancesOf(name: string): Instance[] {
  const table = parse<Record<string, string>>(readFileSync(graphFile(name)), {
    delimiter: "\t",
    columns: true,
    quote: false,
  });
  return table.map((row) => ({
    name: `${row.file.replace(/\.(clq|mtx|graph|txt|csv)(\.gz)?$/, "")} k=${row.budget}`,
    file: row.file,
    path: graphFile(row.file),
    vertices: Number(row.vertices),
    edges: Number(row.edges),
    cliqueNumber: Number(row.cliqueNumber),
    budget: Number(row.budget),
    lower: Number(row.lower),
    upper: Number(row.upper),
    published: {
      lower: row.paperLower,
      upper: row.paperUpper,
      lmin: row.paperLmin,
      lmax: row.paperLmax,
      seconds: row.paperSeconds,
    },
  }));
}

/** The optimum falls as the budget grows, so those that are known for the same graph bound it. */
export function atBudget(known: readonly Instance[], budget: number): Instance {
  const [first] = known;
  return {
    ...first,
    name: first.name.replace(/\d+$/, `${budget}`),
    budget,
    lower: Math.max(0, ...known.filter((each) => each.budget >= budget).map(({ lower }) => lower)),
    upper: Math.min(first.cliqueNumber, ...known.filter((each) => each.budget <= budget).map(({ upper }) => upper)),
  };
}

export const isSolved = ({ lower, upper }: Known): boolean => lower !== undefined && lower === upper;

const allInstances = (): Instance[] => instancesIn("dimacs", "networks", "dimacs10");

export const knownOptima = (): Instance[] => allInstances().filter(isSolved);

export function instanceNamed(name: string): Instance {
  const instance = allInstances().find((one) => one.name === name);
  if (!instance) throw new Unavailable(`expected.tsv has no row for ${name}`);
  return instance;
}

/** The instances of each graph. */
export function byGraph(instances: readonly Instance[]): Instance[][] {
  const files = new Set(instances.map(({ file }) => file));
  return [...files].map((file) => instances.filter((instance) => instance.file === file));
}

export function budgetAt({ vertices }: Pick<Instance, "vertices">, percent: number): number {
  return Math.ceil((percent * vertices) / 100);
}
