import type { Run } from "../../coordinator/run.js";
import type { TreeReading } from "../../io/results.js";

const SAMPLE_MILLISECONDS = 1000;
/** The pace is that of so many samples, since pieces come in bursts. */
const WINDOW = 30;

/** Reads, every second, how the tree that is being searched is getting on. */
export class TreeGauge {
  /** Undefined while no tree is. */
  latest: TreeReading | undefined;
  private samples: { at: number; nodes: number }[] = [];
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly run: Run,
    onReading: (reading: TreeReading | undefined) => void,
  ) {
    this.timer = setInterval(() => {
      const earlier = this.latest;
      this.latest = this.read();
      if (this.latest ?? earlier) onReading(this.latest);
    }, SAMPLE_MILLISECONDS).unref();
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private read(): TreeReading | undefined {
    const { growing, treeNodes } = this.run;
    const now = { at: performance.now() / 1000, nodes: treeNodes };
    const [first] = this.samples;
    this.samples = growing ? [...this.samples.slice(1 - WINDOW), now] : [now];
    if (!growing || !first) return undefined;
    const nodesPerSecond = Number(((now.nodes - first.nodes) / (now.at - first.at)).toPrecision(3));
    return { treeNodes, nodesPerSecond, treeDone: Number(growing.progress.done.toPrecision(4)) };
  }
}
