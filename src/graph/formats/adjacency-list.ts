import { fileFault } from "./input/faults.js";
import type { Outcome, Reading } from "./reader.js";
import { labelFault, normalLabel, wordsOf } from "./table/cells.js";

/** A line for each vertex: its label, and then those of its neighbours, as NetworkX's `write_adjlist` has it. */
export async function readAdjacencyList({ lines, builder }: Reading): Promise<Outcome> {
  let lists = 0;
  await lines.each(({ text, number }) => {
    if (text.startsWith("#")) return;
    const [vertex, ...neighbours] = wordsOf(text.replace(/\s#\s.*/, "")).map((label) => {
      const fault = label.startsWith("{")
        ? "this is a multi-line adjacency list, which cannot be read. Save the graph as an edge list."
        : labelFault(label);
      if (fault) throw lines.fault(number, fault);
      return builder.idOf(normalLabel(label));
    });
    builder.addVertexId(vertex);
    for (const neighbour of neighbours) builder.addIds(vertex, neighbour);
    lists++;
  });
  if (lists === 0) throw fileFault(lines.name, "is empty but for comments.");
  return {};
}
