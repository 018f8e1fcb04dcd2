import { access, constants, readFile, stat } from "node:fs/promises";
import type { InputError } from "../../core/errors.js";
import type { Graph } from "../../core/graph/graph.js";
import { unreadable } from "../../io/formats/input/bytes.js";
import { toPrepared } from "../input.js";
import type { ProblemOptions } from "../options.js";
import { digest } from "./ledger.js";
import type { CampaignOptions } from "./options.js";
import type { CampaignPlan, Subject } from "./plan.js";

/** A subject's graph, the options that go with it, and a hash of all that was read. */
export interface Loaded {
  readonly graph: Graph;
  readonly options: ProblemOptions;
  readonly inputs: string;
}

/** Why one of the subject's files cannot be read, if that shows without reading it. */
export async function faultOf(
  { path, costs, protect, nodes, vertexWeights }: Subject,
  { locate }: CampaignPlan,
): Promise<InputError | undefined> {
  for (const file of [path, costs, protect, nodes, vertexWeights].flatMap((each) => (each ? locate(each) : []))) {
    try {
      await access(file, constants.R_OK);
      if ((await stat(file)).isDirectory()) return unreadable(file, { code: "EISDIR" });
    } catch (error) {
      return unreadable(file, error);
    }
  }
  return undefined;
}

export async function load(
  { path, reading, edges, ...files }: Subject,
  { locate }: CampaignPlan,
  { signal, onActivity, onProgress }: CampaignOptions,
): Promise<Loaded> {
  const onNote = (note: string): void => onProgress?.({ type: "note", note });
  const graph = await toPrepared(locate(path), {
    ...reading,
    nodes: files.nodes && locate(files.nodes),
    signal,
    onActivity,
  });
  for (const note of graph.source.notes) if (!graph.source.warnings?.includes(note)) onNote(note);
  const [costs, protect, vertexWeights] = [files.costs, files.protect, files.vertexWeights].map(
    (file) => file && locate(file),
  );
  // The solve says what is wrong with a file that cannot be read.
  const contents = await Promise.all(
    [costs, protect, ...(vertexWeights ? [vertexWeights] : [])].map((file) =>
      file ? readFile(file).catch(() => "?") : "",
    ),
  );
  const options = {
    encoding: reading.encoding,
    ignoreUnknown: reading.ignoreUnknown,
    costs,
    protect,
    vertexWeights,
    edges,
    onNote,
  };
  return { graph, options, inputs: digest(graph.sha256, ...contents) };
}
