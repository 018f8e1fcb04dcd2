import type { Meter } from "../meter.js";
import { isInnerOf, type OrderedGraph, orderedGraphOf, presentCore, type Zoning } from "./ordered.js";
import { readAhead } from "./read-ahead.js";

/** A subgraph that is small enough for a kernel, and for the processor's cache. Its vertices keep their order. */
export interface Window {
  readonly graph: OrderedGraph;
  /** The whole graph's number for each vertex. */
  readonly vertices: Uint32Array;
  /** The vertices that are none of its anchors, by their numbers here. Other windows have their cliques. */
  readonly guests: readonly number[];
}

/** In `Windows.state`, a vertex that the caller has left out. */
const ABSENT = -(2 ** 31);
const LISTS_AHEAD = 16;
const FILTER_MASK = 2 ** 14 - 1;
const NANOSECONDS = { anEntry: 4, aGuestEntry: 2, aGuest: 100 };

/** Cuts windows out of a zoned graph, reading only the core of the level that is asked for. */
export class Windows {
  /** Positive for a vertex of the window in hand. For any other, minus the edges that it has there so far. */
  private readonly state: Int32Array;
  private readonly stateAsWords: Uint32Array;
  /** A bit for each edge of the graph. It is set where a possible guest's edge lies among an anchor's inner neighbours. */
  private readonly taken: Uint8Array;
  /** Holds the anchor in hand at the low bits of each of its inner neighbours, which rules out most other vertices at once. */
  private readonly filter = new Int32Array(FILTER_MASK + 1).fill(-1);
  /** Of the anchor in hand: its inner neighbours that are no anchors, those worth a look, and what that look needs. */
  private readonly outsiders: Uint32Array;
  private readonly suspects: Uint32Array;
  private readonly needs: Int32Array;
  private readonly heads: Uint32Array;
  private met: number[] = [];
  /** The bytes of `taken` that are not 0. */
  private takenBytes: number[] = [];
  private edges = 0;
  /** The first vertices of the graph, sorted by zone, and where each zone starts among them. */
  private members = new Uint32Array(0);
  private memberStarts = new Uint32Array(0);

  constructor(
    private readonly graph: OrderedGraph,
    private readonly zoning: Zoning,
    /** A window takes no more anchors once it has this many edges. */
    private readonly mostEdges: number,
    private readonly meter: Meter,
  ) {
    this.state = new Int32Array(graph.vertices);
    this.stateAsWords = new Uint32Array(this.state.buffer);
    this.taken = new Uint8Array(Math.ceil(graph.edges / 8));
    const room = (): Uint32Array => new Uint32Array(graph.degeneracy);
    [this.outsiders, this.suspects, this.heads] = [room(), room(), room()];
    this.needs = new Int32Array(graph.degeneracy);
  }

  /** The windows that are cut during `work` lack these vertices. */
  without<Result>(policy: readonly number[], work: () => Result): Result {
    for (const v of policy) this.state[v] = ABSENT;
    try {
      return work();
    } finally {
      for (const v of policy) this.state[v] = 0;
    }
  }

  /** Every clique above the level whose anchor is in the zone lies in one of these. As a rule there is one. */
  *covering(zone: number, level: number): Generator<Window> {
    const anchors = this.anchorsOf(zone, level);
    for (let first = 0, end = 0; first < anchors.length; first = end) {
      this.edges = 0;
      while (end < anchors.length && this.edges < this.mostEdges) {
        this.readAheadAt(anchors, end);
        this.takeAnchor(anchors[end++], level);
      }
      yield this.cut(anchors.subarray(first, end), level);
    }
  }

  /** The zone's own vertices in the level's core, with the edges among them. */
  within(zone: number, level: number): Window {
    return this.cut(this.anchorsOf(zone, level), level);
  }

  private anchorsOf(zone: number, level: number): Uint32Array {
    const size = presentCore(this.graph, level);
    if (size === 0) return new Uint32Array(0);
    if (size > this.members.length) this.sortByZone(size);
    const members = this.members.subarray(this.memberStarts[zone], this.memberStarts[zone + 1]);
    return members.filter((v) => v < size && this.state[v] !== ABSENT);
  }

  private sortByZone(size: number): void {
    const { zoneOf, weights } = this.zoning;
    const starts = new Uint32Array(weights.length + 1);
    for (let v = 0; v < size; v++) starts[zoneOf[v] + 1]++;
    for (let zone = 0; zone < weights.length; zone++) starts[zone + 1] += starts[zone];
    const next = starts.slice();
    const members = new Uint32Array(size);
    for (let v = 0; v < size; v++) members[next[zoneOf[v]]++] = v;
    this.meter.count(NANOSECONDS.anEntry * size);
    this.members = members;
    this.memberStarts = starts;
  }

  /** Anchors must come in order. An edge between two of them needs no looking at, so only outsiders' lists are read. */
  private takeAnchor(anchor: number, level: number): void {
    const { state, outsiders, suspects, needs } = this;
    const { starts, inner } = this.graph;
    const start = starts[anchor];
    const end = starts[anchor + 1];
    let count = 0;
    let suspected = 0;
    for (let at = start; at < end; at++) {
      const u = inner[at];
      if (state[u] > 0 || state[u] === ABSENT) continue;
      if (state[u]-- === 0) this.met.push(u);
      outsiders[count++] = u;
      // If u is a large clique's last outsider, its edges to the vertices after it are counted, and it needs the rest.
      needs[suspected] = level + state[u];
      if (needs[suspected] <= at - start) suspects[suspected++] = u;
    }
    state[anchor] = 1;
    this.edges += end - start;
    this.meter.count(NANOSECONDS.anEntry * (end - start));
    if (end - start < level || !this.mayHaveGuests(anchor, suspected)) return;
    this.readListsAhead(outsiders, count);
    for (let i = 0; i < count; i++) this.takeEdgesOf(outsiders[i], anchor);
  }

  /** Whether one of the suspects seems to have as many of the anchor's inner neighbours as it needs. Fills `filter` if so. */
  private mayHaveGuests(anchor: number, count: number): boolean {
    if (count === 0) return false;
    const { suspects, needs, heads, filter } = this;
    const { starts, inner } = this.graph;
    for (let at = starts[anchor], end = starts[anchor + 1]; at < end; at++) filter[inner[at] & FILTER_MASK] = anchor;
    this.readListsAhead(suspects, count);
    for (let i = 0; i < count; i++) {
      const end = starts[suspects[i] + 1];
      if (end - heads[i] < needs[i]) continue;
      let common = 0;
      for (let at = heads[i]; at < end; at++) if (filter[inner[at] & FILTER_MASK] === anchor) common++;
      this.meter.count(NANOSECONDS.aGuest + NANOSECONDS.aGuestEntry * (end - heads[i]));
      if (common >= needs[i]) return true;
    }
    return false;
  }

  /** Takes the outsider's edges to the anchor's other inner neighbours. */
  private takeEdgesOf(outsider: number, anchor: number): void {
    const { state, filter, taken } = this;
    const { starts, inner } = this.graph;
    const end = starts[outsider + 1];
    this.meter.count(NANOSECONDS.aGuest + NANOSECONDS.aGuestEntry * (end - starts[outsider]));
    for (let at = starts[outsider]; at < end; at++) {
      const u = inner[at];
      if (filter[u & FILTER_MASK] !== anchor || this.isTaken(at)) continue;
      if (state[u] === ABSENT || !isInnerOf(this.graph, anchor, u)) continue;
      if (taken[at >>> 3] === 0) this.takenBytes.push(at >>> 3);
      taken[at >>> 3] |= 1 << (at & 7);
      this.edges++;
      state[outsider]--;
      if (state[u] < 0) state[u]--;
    }
  }

  /** Every so many vertices, brings the next ones' lists into the cache, and the states of those in them. */
  private readAheadAt(vertices: Uint32Array, place: number): void {
    if (place % LISTS_AHEAD !== 0) return;
    const { starts, inner } = this.graph;
    const end = Math.min(vertices.length, place + LISTS_AHEAD);
    readAhead(starts, vertices, place, end);
    for (let i = place; i < end; i++) readAhead(this.stateAsWords, inner, starts[vertices[i]], starts[vertices[i] + 1]);
  }

  /** Leaves in `heads` where the vertices' lists start, and brings those into the cache. */
  private readListsAhead(vertices: Uint32Array, count: number): void {
    const { starts, inner } = this.graph;
    readAhead(starts, vertices, 0, count);
    for (let i = 0; i < count; i++) this.heads[i] = starts[vertices[i]];
    readAhead(inner, this.heads, 0, count);
  }

  private isTaken(edge: number): boolean {
    return (this.taken[edge >>> 3] & (1 << (edge & 7))) !== 0;
  }

  /** Makes the window, and leaves `state` and `taken` as they were before its first anchor. */
  private cut(anchors: Uint32Array, level: number): Window {
    const { state } = this;
    const { starts } = this.graph;
    // A vertex of a clique above the level has that many neighbours.
    const invited = this.met.filter((v) => -state[v] >= level);
    const vertices = new Uint32Array(anchors.length + invited.length);
    vertices.set(anchors);
    vertices.set(invited, anchors.length);
    for (const v of this.met) state[v] = 0;
    let room = 0;
    if (invited.length > 0) vertices.sort();
    for (let place = 0; place < vertices.length; place++) {
      const v = vertices[place];
      state[v] = place + 1;
      room += starts[v + 1] - starts[v];
    }
    const guests = invited.map((v) => state[v] - 1);
    const isGuest = new Uint8Array(vertices.length);
    for (const place of guests) isGuest[place] = 1;

    const ends = new Uint32Array(vertices.length + 1);
    const lists = new Uint32Array(room + 1);
    for (let place = 0; place < vertices.length; place++) {
      const v = vertices[place];
      this.readAheadAt(vertices, place);
      ends[place + 1] = isGuest[place] ? this.copyTaken(v, lists, ends[place]) : this.copyList(v, lists, ends[place]);
    }
    this.meter.count(3 * NANOSECONDS.anEntry * room);

    for (const v of vertices) state[v] = 0;
    for (const at of this.takenBytes) this.taken[at] = 0;
    this.met = [];
    this.takenBytes = [];
    return { graph: orderedGraphOf(ends, lists.subarray(0, ends[vertices.length])), vertices, guests };
  }

  private copyList(v: number, lists: Uint32Array, from: number): number {
    const { state } = this;
    const { starts, inner } = this.graph;
    let to = from;
    for (let at = starts[v], end = starts[v + 1]; at < end; at++) {
      const known = state[inner[at]];
      lists[to] = known - 1;
      to += Number(known > 0);
    }
    return to;
  }

  private copyTaken(v: number, lists: Uint32Array, from: number): number {
    const { starts, inner } = this.graph;
    let to = from;
    for (let at = starts[v]; at < starts[v + 1]; at++) {
      if (this.isTaken(at) && this.state[inner[at]] > 0) lists[to++] = this.state[inner[at]] - 1;
    }
    return to;
  }
}
