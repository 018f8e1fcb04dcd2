// The keys of a campaign's file, and what each may hold.

import { readFile } from "node:fs/promises";
import { getBOMEncoding } from "@exodus/bytes/encoding-lite.js";
import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument } from "yaml";
import { z } from "zod";
import { CONFIGURATIONS, type ConfigurationName } from "../../coordinator/methods/clique-inter/configurations.js";
import { InputError } from "../../core/errors.js";
import { printable, quoted } from "../../core/wording.js";
import { FORMAT_NAMES } from "../../io/formats/names.js";
import { parseBudget } from "../budget.js";
import { METHODS } from "../method-options.js";

const SECONDS = { "": 1, s: 1, m: 60, h: 3600, d: 86_400 };

function isBudget(text: string): boolean {
  try {
    return Boolean(parseBudget(text));
  } catch {
    return false;
  }
}

/** YAML reads `20` as a number and `1%` as text, and a user means text by both. */
function text(error: string, isValid: (text: string) => boolean = (given) => given !== "") {
  return z.union([z.string(), z.number()], { error }).transform(String).refine(isValid, { error });
}

const budget = text("must be a whole number from 0, or a percentage up to 100%", isBudget);
const path = z.string({ error: "must be a path; put quotes around one that looks like a number" }).min(1, "is empty");
const flag = z.boolean({ error: "must be true or false" });
const DURATION = /^(\d+(?:\.\d+)?) *([smhd]?)$/;
const timeLimit = text("must be seconds, or a time such as 90s, 10m, 2h or 1d", (given) =>
  DURATION.test(given),
).transform((given) => {
  const [, amount, unit] = DURATION.exec(given) ?? [];
  return Number(amount) * SECONDS[unit as keyof typeof SECONDS];
});

const seed = z.uint32({ error: `must be a whole number from 0 to ${2 ** 32 - 1}` });

function oneOrMore<Item extends z.ZodType>(item: Item) {
  return z.preprocess((given) => [given].flat(), z.array(item).min(1, "is empty")).optional();
}

const CONFIGURATION_NAMES = Object.keys(CONFIGURATIONS) as ConfigurationName[];

const shared = {
  edges: flag.optional(),
  repeatable: flag.optional(),
  method: z.enum(METHODS, { error: `must be ${METHODS.join(" or ")}` }).optional(),
  configuration: z.enum(CONFIGURATION_NAMES, { error: `must be one of ${CONFIGURATION_NAMES.join(", ")}` }).optional(),
  budgets: oneOrMore(budget),
  targets: oneOrMore(z.int({ error: "must be a whole number from 0" }).min(0, "must be a whole number from 0")),
  timeLimit: timeLimit.optional(),
  seed: seed.optional(),
  seeds: oneOrMore(seed),
  certificates: flag.optional(),
  proofLimit: z.number({ error: "must be a number of MiB" }).min(0, "must be 0 or more").optional(),
};

const graphKeys = {
  path,
  name: text("must be text").optional(),
  ...shared,
  vertexWeights: path.optional(),
  costs: path.optional(),
  protect: path.optional(),
  format: z.enum(FORMAT_NAMES, { error: `must be one of ${FORMAT_NAMES.join(", ")}` }).optional(),
  encoding: text("must be text").optional(),
  columns: z
    .union([z.string(), z.array(z.union([z.string(), z.int()]))], { error: "must list two columns" })
    .optional(),
  header: flag.optional(),
  entry: path.optional(),
  mutual: flag.optional(),
  project: flag.optional(),
  where: oneOrMore(text("must be a condition such as type=call")),
  minWeight: z.number({ error: "must be a number" }).optional(),
  weightColumn: text("must name a column").optional(),
  nodes: path.optional(),
  ignoreUnknown: flag.optional(),
};

function mapping<Shape extends z.ZodRawShape>(shape: Shape, expected: string) {
  const known = `is not known. The keys here are ${Object.keys(shape).join(", ")}`;
  return z.strictObject(shape, { error: ({ code }) => (code === "unrecognized_keys" ? known : expected) });
}

const graph = z.preprocess(
  (given) => (typeof given === "string" ? { path: given } : given),
  mapping(graphKeys, 'must be a path, or keys such as "path" and "budgets"'),
);
const campaign = mapping(
  { graphs: z.array(graph, { error: "must be a list of graphs" }).min(1, "is empty"), ...shared },
  'must have keys such as "graphs" and "budgets"',
);

/** A parsed file that can say on which line a fault lies. */
export class Source {
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    private readonly path: string,
    private readonly content: string,
  ) {
    this.document = parseDocument(content, { lineCounter: this.lines, prettyErrors: false, logLevel: "silent" });
  }

  value(): unknown {
    // YAML would take either for part of a key, and complain of something else.
    const unseen = /\r(?!\n)|^[ \t-]*[\u00a0\u200b\u202f]|[:-][\u00a0\u202f]|[\u00a0\u200b\u202f]:/m.exec(this.content);
    if (unseen) {
      const what =
        unseen[0] === "\r"
          ? "its lines end in CR alone. Save it with LF or CRLF"
          : "a no-break or zero-width space stands in this line. Use a plain space";
      throw this.faultAt(unseen.index, what);
    }
    const [error] = this.document.errors;
    if (error) throw this.faultAt(error.pos[0], `this is not YAML (${printable(error.message)})`);
    try {
      return this.document.toJS();
    } catch (error) {
      throw this.faultAt(0, `this is not YAML (${printable((error as Error).message)})`);
    }
  }

  /** Points at the deepest part of the route that the file has. */
  fault(route: readonly PropertyKey[], complaint: string): InputError {
    const key = route.findLast((step) => typeof step === "string");
    const inList = typeof route.at(-1) === "number" ? "an entry of " : "";
    return this.faultAt(this.offsetOf(route), `${key ? inList + quoted(key) : "a campaign"} ${complaint}`);
  }

  private offsetOf(route: readonly PropertyKey[]): number {
    if (route.length === 0) return 0;
    const parent = this.document.getIn(route.slice(0, -1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === route.at(-1))?.key
      : this.document.getIn(route, true);
    return (isNode(node) ? node.range?.[0] : undefined) ?? this.offsetOf(route.slice(0, -1));
  }

  private faultAt(offset: number, complaint: string): InputError {
    return new InputError(`${printable(this.path)}, line ${this.lines.linePos(offset).line || 1}: ${complaint}.`);
  }
}

async function readText(path: string): Promise<string> {
  const bytes = await readFile(path).catch(({ code }) => {
    const cause = code === "ENOENT" ? "does not exist" : `cannot be read (${code})`;
    throw new InputError(`${printable(path)} ${cause}.`);
  });
  try {
    return new TextDecoder(getBOMEncoding(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`${printable(path)} is not UTF-8 text. A campaign is a YAML file that lists graphs.`);
  }
}

export type Campaign = z.infer<typeof campaign>;
export type Listing = Campaign["graphs"][number];

/** Throws an `InputError` that names the line. */
export async function readCampaign(file: string): Promise<{ source: Source; top: Campaign }> {
  const source = new Source(file, await readText(file));
  const parsed = campaign.safeParse(source.value(), { reportInput: true });
  if (parsed.success) return { source, top: parsed.data };
  const { issues } = parsed.error;
  // A misspelt key explains the missing one.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code === "unrecognized_keys") throw source.fault([...issue.path, issue.keys[0]], issue.message);
  throw source.fault(issue.path, issue.input === undefined ? "is missing" : issue.message);
}
