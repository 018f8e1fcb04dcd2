import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { readGraph } from "../../app/index.js";
import { graphFile, instancesIn } from "../expected.js";
import { failing } from "../faults.js";
import { geometricMean, range } from "../figures.js";
import { inFolder } from "../folder.js";
import { measure } from "../measure.js";
import { type Answer, ask, CLIQUER, MC_BRB, MOMC, type Peer } from "../peers.js";
import type { Conclusion, Suite, Verdict } from "../suite.js";

const SOURCE = fileURLToPath(new URL("../search-once.ts", import.meta.url));
/** Inside the package, where its imports resolve. */
const SEARCH_ONCE = fileURLToPath(new URL("../results/search-once.js", import.meta.url));
const TIME_LIMIT = 60;
/** Our process gets this many seconds more, to start and read the file. */
const GRACE = 10;
const RUNS = 5;
/** A search is repeated only while its runs have taken less than this many seconds together. */
const REPEAT_WITHIN = 3;

interface Group {
  readonly folder: string;
  readonly peer: Peer;
  /** The most that the geometric mean of our time over the peer's may be. */
  readonly target: number;
  /** A graph counts if the peer needs at least this many seconds, and finishes. */
  readonly countsFrom: number;
  /** Shown beside the peer, with no target. */
  readonly extra?: Peer;
}

const GROUPS: Group[] = [
  { folder: "dimacs", peer: MOMC, target: 1, countsFrom: 0.2, extra: CLIQUER },
  { folder: "networks", peer: MC_BRB, target: 1.5, countsFrom: 0 },
];

/** A search that reached the time limit has no seconds, and nor has a peer on a graph that does not count. */
interface Figures {
  readonly seconds?: number;
  readonly peerSeconds?: number;
}

function commandOf(peer: Peer): string | undefined {
  if (process.env[peer.variable]) return process.env[peer.variable];
  return peer === CLIQUER && !spawnSync("cliquer", ["--help"]).error ? "cliquer" : undefined;
}

/** The run of median time, or undefined if one reaches the time limit. */
async function median<T extends Answer>(run: () => Promise<T | undefined> | T | undefined): Promise<T | undefined> {
  const answers: T[] = [];
  for (let spent = 0; answers.length < RUNS && spent < REPEAT_WITHIN; ) {
    const answer = await run();
    if (!answer) return undefined;
    if (answer.size !== (answers[0] ?? answer).size) throw new Error("two runs gave different clique numbers");
    answers.push(answer);
    spent += answer.seconds;
  }
  return answers.sort((a, b) => a.seconds - b.seconds)[answers.length >> 1];
}

async function searchOnce(path: string, timeLimit: number): Promise<(Answer & { ordering: number }) | undefined> {
  const { ending, stdout, stderr, seconds } = await measure([path], timeLimit + GRACE, SEARCH_ONCE);
  if (ending === "SIGKILL" && seconds >= timeLimit) return undefined;
  if (ending !== 0) throw new Error(`the search failed: ${stderr.trim() || ending}`);
  return JSON.parse(stdout);
}

async function compare(group: Group, file: string, folder: string, timeLimit: number): Promise<Verdict<Figures>> {
  const path = graphFile(file);
  const graph = await readGraph(path);
  const listed = instancesIn(group.folder).find((instance) => instance.file === file);
  let known = listed && { name: "expected.tsv", size: listed.cliqueNumber };
  const wrong: string[] = [];
  const show = (name: string, answer: Answer | undefined): string => {
    if (!answer) return `>${timeLimit}`;
    known ??= { name, size: answer.size };
    if (answer.size !== known.size) wrong.push(`${name} has ${answer.size} where ${known.name} has ${known.size}`);
    return answer.seconds.toFixed(3);
  };
  const consult = async (peer: Peer | undefined): Promise<{ answer?: Answer; cell: string }> => {
    const command = peer && commandOf(peer);
    if (!peer || !command) return { cell: "" };
    const args = peer.prepare(graph, folder);
    const answer = await median(() => ask(peer, command, args, timeLimit));
    return { answer, cell: show(peer.name, answer) };
  };
  const ours = await median(() => searchOnce(path, timeLimit));
  const { answer: theirs, cell } = await consult(group.peer);
  const counts = theirs !== undefined && theirs.seconds >= group.countsFrom;
  const cells = {
    clique: ours?.size ?? "",
    seconds: show("interdict", ours),
    ordering: ours?.ordering.toFixed(3) ?? "",
    peer: cell && group.peer.name,
    "peer s": cell,
    ratio: counts ? ((ours?.seconds ?? Number.POSITIVE_INFINITY) / theirs.seconds).toPrecision(3) : "",
    cliquer: (await consult(group.extra)).cell,
  };
  const data = { seconds: ours?.seconds, peerSeconds: counts ? theirs.seconds : undefined };
  return { cells, data, missed: counts && !ours ? [`over ${timeLimit} s`] : [], wrong };
}

function conclusionOn({ folder, peer, target }: Group, graphs: readonly Figures[]): Conclusion {
  const times = graphs.flatMap(({ seconds }) => seconds ?? []);
  const own = `In \`${folder}/\` it finishes ${times.length} of ${graphs.length} graphs${times.length > 0 ? `, in ${range(times)} s` : ""}.`;
  const ratios = graphs.flatMap(({ seconds = Infinity, peerSeconds }) => (peerSeconds ? seconds / peerSeconds : []));
  if (ratios.length === 0) {
    const reason = commandOf(peer) ? "no graph that counts was run" : `set ${peer.variable} to ${peer.name}'s path`;
    return { text: `${own} It was not compared with ${peer.name}.`, missed: [reason] };
  }
  const mean = geometricMean(ratios);
  return {
    text: `${own} On ${ratios.length} of them it takes ${range(ratios)} times as long as ${peer.name}, and ${mean.toFixed(2)} times as a geometric mean.`,
    missed: failing({ [`over ${target} times ${peer.name}`]: mean <= target }),
  };
}

export const clique: Suite<Figures, string> = {
  name: "clique",
  about:
    "The search for the clique number on one thread, without starting Node and reading the file, beside " +
    "[other solvers](clique-search.md#comparing-it-with-other-solvers). A graph is compared if the other solver finishes it, " +
    `and in \`dimacs/\` only if that takes ${GROUPS[0].countsFrom} s or more.`,
  targets: GROUPS.map(({ folder, peer, target }) => `${folder}/ within ${target} times ${peer.name}'s time.`).join(" "),
  environment: GROUPS.map(({ peer }) => `${peer.variable}=FILE`).join(" "),
  async start() {
    const options = { bundle: true, packages: "external", platform: "node", format: "esm" } as const;
    await build({ ...options, entryPoints: [SOURCE], outfile: SEARCH_ONCE });
    return inFolder.start();
  },
  stop: inFolder.stop,
  rows: () =>
    GROUPS.flatMap((group) =>
      readdirSync(graphFile(group.folder))
        .sort()
        .map((name) => `${group.folder}/${name}`)
        .map((file) => ({
          name: file,
          run: (folder, { timeLimit = TIME_LIMIT }) => compare(group, file, folder, timeLimit),
        })),
    ),
  conclude(rows) {
    const parts = GROUPS.flatMap((group) => {
      const graphs = rows.filter(({ name }) => name.startsWith(`${group.folder}/`)).map(({ data }) => data);
      return graphs.length > 0 ? conclusionOn(group, graphs) : [];
    });
    return { text: parts.map(({ text }) => text).join("\n\n"), missed: parts.flatMap(({ missed = [] }) => missed) };
  },
};
