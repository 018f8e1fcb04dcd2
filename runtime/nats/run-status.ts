/** What a coordinator tells `interdict status` about its run. */
export interface RunStatus {
  /** The input's name, for people. */
  readonly graph: string;
  /** A run has a budget, or a target as `block` does. */
  readonly budget?: number;
  readonly target?: number;
  readonly lowerBound: number;
  /** Null while no policy is known. */
  readonly upperBound: number | null;
  readonly seconds: number;
  /** Only while a tree is being searched: its pace, and a rough estimate of the share of it that is done. */
  readonly nodesPerSecond?: number;
  readonly treeDone?: number;
  /** The id of the campaign that it is a row of. */
  readonly campaign?: string;
}

type TreeStatus = Pick<RunStatus, "nodesPerSecond" | "treeDone">;

const MOST_NAME_LENGTH = 200;

/** The fields of a JSON object that another process wrote. Anything else has none. */
export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

export function parseFields(json: string): Record<string, unknown> {
  try {
    return fieldsOf(JSON.parse(json));
  } catch {
    return {};
  }
}

export function asText(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

export function asNumber(value: unknown): number | undefined {
  return Number.isFinite(value) ? (value as number) : undefined;
}

/** Keeps the known fields only, at a bounded size. Gives nothing unless the value is a status. */
export function asStatus(value: unknown): RunStatus | undefined {
  const fields = fieldsOf(value);
  const [graph, lowerBound, seconds] = [asText(fields.graph), asNumber(fields.lowerBound), asNumber(fields.seconds)];
  if (graph === undefined || lowerBound === undefined || seconds === undefined) return undefined;
  return {
    graph: graph.slice(-MOST_NAME_LENGTH),
    budget: asNumber(fields.budget),
    target: asNumber(fields.target),
    lowerBound,
    upperBound: asNumber(fields.upperBound) ?? null,
    seconds,
    nodesPerSecond: asNumber(fields.nodesPerSecond),
    treeDone: asNumber(fields.treeDone),
    campaign: asText(fields.campaign)?.slice(0, MOST_NAME_LENGTH),
  };
}

/** Holds the latest status, and keeps its clock running between improvements. */
export class StatusBoard {
  private latest: RunStatus | undefined;
  private tree: TreeStatus | undefined;
  private postedAt = 0;

  post(status: RunStatus): void {
    this.latest = status;
    this.postedAt = performance.now();
  }

  postTree(tree: TreeStatus | undefined): void {
    this.tree = tree;
  }

  read(): RunStatus | undefined {
    const { latest } = this;
    return (
      latest &&
      asStatus({ ...latest, ...this.tree, seconds: latest.seconds + (performance.now() - this.postedAt) / 1000 })
    );
  }
}
