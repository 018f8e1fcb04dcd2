import { TextTable } from "../indexing/text-table.js";
import { isFromNetworkX } from "./detect.js";
import { fileFault } from "./input/faults.js";
import type { Outcome, Reading } from "./reader.js";
import { labelFault, normalLabel, wordsOf } from "./table/cells.js";

const MULTILINE = "this is a multi-line adjacency list, which cannot be read. Save the graph as an edge list.";

/** A line for each vertex: its label, and then those of its neighbours, as NetworkX's `write_adjlist` has it. */
export async function readAdjacencyList({ lines, builder }: Reading): Promise<Outcome> {
  const listsEveryVertex = isFromNetworkX(await lines.sample());
  const owners = new TextTable();
  let lists = 0;
  await lines.each(({ text, number }) => {
    if (text.startsWith("#")) return;
    const labels = wordsOf(text.replace(/\s#\s.*/, ""));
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
