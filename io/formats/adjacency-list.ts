import { TextTable } from "../indexing/text-table.js";
import { isFromNetworkX } from "./detect.js";
import { fileFault } from "./input/faults.js";
import type { Sample } from "./input/lines.js";
import type { Outcome, Reading } from "./reader.js";
import { cellsOf, labelFault, normalLabel, type Separator, wordsOf } from "./table/cells.js";

const MULTILINE = "this is a multi-line adjacency list, which cannot be read. Save the graph as an edge list.";

const SEPARATORS: readonly Separator[] = ["\t", " ", ",", ";", "|"];

function labelsIn(text: string, separator: Separator): string[] {
  const list = text.replace(/\s#\s.*/, "");
  return separator === " " ? wordsOf(list) : cellsOf(list, separator).filter((cell) => cell !== "");
}

/** Of the separators that the file has, the one under which the most neighbours have a line of their own. */
function separatorOf({ lines }: Sample): Separator {
  const texts = lines.map(({ text }) => text.trim()).filter((text) => !text.startsWith("#"));
  const scores = SEPARATORS.map((separator) => {
    const lists = texts.map((text) => labelsIn(text, separator));
    const owners = new Set(lists.map(([owner]) => owner));
    const neighbours = lists.flatMap((list) => list.slice(1));
    const repeats = lists.length - owners.size;
    return neighbours.length === 0 ? -Infinity : neighbours.filter((label) => owners.has(label)).length - repeats;
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** A line for each vertex: its label, and then those of its neighbours, as NetworkX's `write_adjlist` has it. */
export async function readAdjacencyList({ lines, builder }: Reading): Promise<Outcome> {
  const sample = await lines.sample();
  const listsEveryVertex = isFromNetworkX(sample);
  const separator = separatorOf(sample);
  const owners = new TextTable();
  let lists = 0;
  await lines.each(({ text, number }) => {
    if (text.startsWith("#")) return;
    const labels = labelsIn(text, separator);
    if (labels.length === 0) return;
    const [vertex, ...neighbours] = labels.map((label) => {
      const fault = label === "" ? "a label is empty." : label.startsWith("{") ? MULTILINE : labelFault(label);
      if (fault) throw lines.fault(number, fault);
      return builder.idOf(normalLabel(label));
    });
    builder.addVertexId(vertex);
    for (const neighbour of neighbours) builder.addIds(vertex, neighbour);
    owners.internText(labels[0]);
    lists++;
  });
  if (lists === 0) throw fileFault(lines.name, "is empty but for comments.");
  return {
    check: ({ vertices }) => {
      if (!listsEveryVertex || (owners.count === lists && vertices === lists)) return;
      const advice = "It may be cut short, or its labels may hold spaces; then save the graph as GraphML.";
      throw fileFault(lines.name, `does not have one line for each vertex, as NetworkX writes it. ${advice}`);
    },
  };
}
