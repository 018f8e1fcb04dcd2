import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { type CampaignOptions, type CampaignResult, campaign } from "../../../app/index.js";
import { temporaryFolder } from "../../support/cli.js";
import { dimacsText, randomGraph } from "../../support/graphs.js";

export const SMALL = randomGraph(14, 0.7, 3);
const FILES = { "small.clq": dimacsText(SMALL), "hard.clq": dimacsText(randomGraph(200, 0.9, 1)) };

/** A folder with a campaign and its graphs. */
export function study(plan: object, files: Record<string, string> = {}) {
  const folder = temporaryFolder();
  const at = (name: string) => join(folder, name);
  const write = (name: string, content: string) => {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  };
  const read = (name: string) => readFileSync(at(name), "utf8");
  for (const [name, content] of Object.entries({ ...FILES, ...files })) write(name, content);
  write("study.yaml", JSON.stringify(plan));
  /** Gives the table, and the places of the rows that were worked on. */
  const run = async (options: CampaignOptions = {}) => {
    const begun: number[] = [];
    const onProgress: CampaignOptions["onProgress"] = (event) => event.type === "begun" && begun.push(event.place);
    return { ...(await campaign(at("study.yaml"), { workers: 1, onProgress, ...options })), begun };
  };
  return {
    at,
    write,
    read,
    run,
    args: ["campaign", at("study.yaml"), "--workers", "1"],
    table: (): CampaignResult => JSON.parse(read("study.results.json")),
    csv: () => parse<Record<string, string>>(read("study.results.csv"), { columns: true }),
    state: (ending: string) =>
      readdirSync(at("study.results.state")).flatMap((name) =>
        name.endsWith(ending) ? `study.results.state/${name}` : [],
      ),
  };
}

export const statuses = ({ rows }: CampaignResult) => rows.map(({ status }) => status);
