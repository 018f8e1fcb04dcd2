import type { Graph, GraphSource } from "../../core/graph/graph.js";
import type { Labels, VertexNames } from "../../core/graph/labels.js";
import { type Ordering, type OrderingParameters, orderingOf, withZones } from "../../core/graph/ordering.js";
import { inputOf, offsetsOf } from "../../core/graph/unordering.js";
import { atOnce, between, type Stages } from "../../core/stages.js";
import type { ActivityOptions } from "../activity.js";
import { withBreaks } from "../breaks.js";

/**
 * A graph in the form that the solver works on. It holds each edge once. The lists in the input's own numbering, which
 * take twice that room, are made again only if someone asks for them.
 */
export class PreparedGraph implements Graph {
  readonly vertices: number;
  readonly edges: number;
  readonly labels: Labels;
  readonly names?: VertexNames;
  readonly attributes?: ReadonlyMap<string, VertexNames>;
  readonly sha256: string;
  readonly source: GraphSource;
  private ownOffsets: Uint32Array | undefined;
  private ownNeighbours: Uint32Array | undefined;

  constructor(
    { labels, names, attributes, sha256, source }: Pick<Graph, "labels" | "names" | "attributes" | "sha256" | "source">,
    readonly ordering: Ordering,
  ) {
    this.vertices = ordering.graph.vertices;
    this.edges = ordering.graph.edges;
    this.labels = labels;
    this.names = names;
    this.attributes = attributes;
    this.sha256 = sha256;
    this.source = source;
  }

  get offsets(): Uint32Array {
    this.ownOffsets ??= offsetsOf(this.ordering);
    return this.ownOffsets;
  }

  get neighbours(): Uint32Array {
    this.ownNeighbours ??= atOnce(inputOf(this.ordering)).neighbours;
    return this.ownNeighbours;
  }
}

/** The input is let go of before the zones are made, so that its memory can be freed unless the caller holds it. */
function* preparing(held: Graph[], parameters?: OrderingParameters): Stages<PreparedGraph> {
  const { labels, names, attributes, sha256, source } = held[0];
  const ordering = yield* between(0, 0.5, orderingOf(held.pop() as Graph, parameters));
  return new PreparedGraph(
    { labels, names, attributes, sha256, source },
    yield* between(0.5, 1, withZones(ordering, parameters)),
  );
}

/** Orders a graph, unless that has been done. An aborted `signal` rejects with its reason. */
export function prepared(
  graph: Graph,
  options: ActivityOptions = {},
  parameters?: OrderingParameters,
): Promise<PreparedGraph> {
  return graph instanceof PreparedGraph
    ? Promise.resolve(graph)
    : withBreaks("ordering", preparing([graph], parameters), options);
}
