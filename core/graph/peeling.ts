import type { Stages } from "../stages.js";
import { type Adjacency, sharedArray } from "./adjacency.js";
import { AHEAD, readAhead } from "./read-ahead.js";

const VERTICES_A_STAGE = 2 ** 12;
const VERTICES_AT_ONCE = 32;

/** A graph's lists from the last vertex that was taken out to the first, still in the input's numbers and order. */
export interface Peeled {
  /** The vertex that has each place. */
  readonly original: Uint32Array;
  /** For each place, the neighbours that outlasted its vertex. */
  readonly starts: Uint32Array;
  readonly inner: Uint32Array;
  readonly degrees: Uint32Array;
}

/** Takes out vertices from a queue, which each joins when its degree falls to that of the present shell. */
class Peeler {
  readonly order: Uint32Array;
  readonly starts: Uint32Array;
  readonly inner: Uint32Array;
  readonly degrees: Uint32Array;
  queued = 0;
  taken = 0;
  /** Each vertex's degree among those that are left. Below zero once it is out. */
  private readonly left: Int32Array;
  private readonly leftAsWords: Uint32Array;
  private alive: Uint32Array | undefined;
  /** No degree falls to this until a shell is begun. */
  private shell = 2 ** 30;
  /** The lists of the vertices in hand, end to end, and the places in the input that they come from. */
  private batch = new Uint32Array(0);
  private readonly heads = new Uint32Array(VERTICES_AT_ONCE);

  constructor(private readonly graph: Adjacency) {
    const { vertices, edges, offsets } = graph;
    this.order = new Uint32Array(vertices);
    [this.starts, this.inner, this.degrees] = [vertices + 1, edges, vertices].map(sharedArray);
    this.starts[vertices] = edges;
    this.left = new Int32Array(vertices);
    this.leftAsWords = new Uint32Array(this.left.buffer);
    for (let v = 0; v < vertices; v++) this.left[v] = offsets[v + 1] - offsets[v];
  }

  /** Queues the vertices of least degree. Call when the queue is empty. */
  beginShell(): void {
    const { left, order } = this;
    const alive = this.alive ?? new Uint32Array(left.length);
    if (!this.alive) for (let v = 0; v < alive.length; v++) alive[v] = v;
    let kept = 0;
    let least = 2 ** 30;
    for (let i = 0; i < alive.length; i++) {
      const v = alive[i];
      if (left[v] < 0) continue;
      alive[kept++] = v;
      if (left[v] > least) continue;
      if (left[v] < least) this.queued = this.taken;
      least = left[v];
      order[this.queued++] = v;
    }
    this.alive = alive.subarray(0, kept);
    this.shell = least;
  }

  takeOutSome(): void {
    const end = Math.min(this.queued, this.taken + VERTICES_AT_ONCE);
    const length = this.gather(end);
    const { order, left, batch, starts, degrees, inner, shell } = this;
    let { queued } = this;
    for (let i = this.taken, at = 0, ahead = 0; i < end; i++) {
      const place = order.length - 1 - i;
      const first = at;
      let kept = first;
      left[order[i]] = -1;
      for (const last = at + degrees[place]; at < last; at++) {
        if (at === ahead) {
          ahead += AHEAD;
          readAhead(this.leftAsWords, batch, at, Math.min(ahead, length));
        }
        const u = batch[at];
        const degree = --left[u];
        batch[kept] = u;
        kept += ~degree >>> 31;
        if (degree === shell) order[queued++] = u;
      }
      starts[place] = starts[place + 1] - (kept - first);
      for (let k = first, to = starts[place]; k < kept; k++) inner[to++] = batch[k];
    }
    this.taken = end;
    this.queued = queued;
  }

  /** Copies the lists of the queue's vertices up to `end` into `batch`, and returns their length. */
  private gather(end: number): number {
    const { order, degrees, heads, taken } = this;
    const { offsets, neighbours } = this.graph;
    readAhead(offsets, order, taken, end);
    readAhead(this.leftAsWords, order, taken, end);
    let length = 0;
    for (let i = taken; i < end; i++) {
      const degree = offsets[order[i] + 1] - offsets[order[i]];
      heads[i - taken] = degree > 0 ? offsets[order[i]] : 0;
      degrees[order.length - 1 - i] = degree;
      length += degree;
    }
    if (length === 0) return 0;
    readAhead(neighbours, heads, 0, end - taken);
    if (length > this.batch.length) this.batch = new Uint32Array(2 * length);
    const { batch } = this;
    for (let i = taken, to = 0; i < end; i++) {
      for (let at = heads[i - taken], last = at + degrees[order.length - 1 - i]; at < last; at++)
        batch[to++] = neighbours[at];
    }
    return length;
  }
}

/**
 * Takes out the vertices in the given order, or else one shell after another, where a shell is what one core has more
 * than the next. That keeps no order within a shell, and so touches memory only once for each end of an edge.
 */
export function* peel(graph: Adjacency, given?: Uint32Array): Stages<Peeled> {
  const { vertices, edges } = graph;
  const peeler = new Peeler(graph);
  const { order, starts, inner, degrees } = peeler;
  if (given) order.set(given);
  peeler.queued = given?.length ?? 0;
  while (peeler.taken < vertices) {
    if (peeler.taken === peeler.queued) peeler.beginShell();
    const end = peeler.taken + VERTICES_A_STAGE;
    while (peeler.taken < Math.min(end, peeler.queued)) peeler.takeOutSome();
    yield (edges - starts[vertices - peeler.taken] + peeler.taken) / (edges + vertices);
  }
  return { original: order.reverse(), starts, inner, degrees };
}
