import type { Stages } from "../../../core/stages.js";
import { counted, grouped, quoted } from "../../../core/wording.js";
import { BYTES_PER_ROW, type GraphBuilder } from "../../builder.js";
import { checkMemory, fitsMemory } from "../../indexing/memory.js";
import { PairList } from "../../indexing/pair-list.js";
import { TextTable } from "../../indexing/text-table.js";
import { GraphFault } from "../input/faults.js";
import { LIMITS } from "../limits.js";
import type { Links } from "./links.js";

const BYTES_PER_MEMBERSHIP = 16;
const STEPS_A_STAGE = 2 ** 20;

/** For each of one side's members, its distinct partners on the other, ascending. */
class Lists {
  private readonly starts: Uint32Array;
  private readonly ends: Uint32Array;
  private readonly entries: Int32Array;

  constructor(chunks: readonly Int32Array[], side: 0 | 1, count: number) {
    const starts = new Uint32Array(count + 1);
    for (const pairs of chunks) for (let at = side; at < pairs.length; at += 2) starts[pairs[at] + 1]++;
    for (let owner = 0; owner < count; owner++) starts[owner + 1] += starts[owner];
    const [ends, entries] = [starts.slice(), new Int32Array(starts[count])];
    for (const pairs of chunks)
      for (let at = side; at < pairs.length; at += 2) entries[ends[pairs[at]]++] = pairs[at ^ 1];
    for (let owner = 0; owner < count; owner++) {
      const list = entries.subarray(starts[owner], ends[owner]).sort();
      let length = 0;
      for (const entry of list) if (length === 0 || entry !== list[length - 1]) list[length++] = entry;
      ends[owner] = starts[owner] + length;
    }
    this.starts = starts;
    this.ends = ends;
    this.entries = entries;
  }

  of(owner: number): Int32Array {
    return this.entries.subarray(this.starts[owner], this.ends[owner]);
  }
}

/** Links the people who share at least so many events. It holds the memberships, and never a pair that is no edge. */
export class Projection implements Links {
  private readonly people = new TextTable();
  private readonly events = new TextTable();
  private readonly memberships: PairList = new PairList(() =>
    checkMemory(BYTES_PER_MEMBERSHIP * this.memberships.count),
  );

  constructor(
    private readonly builder: GraphBuilder,
    private readonly least = 1,
  ) {}

  /** Everyone is a vertex, even with no event. */
  addPerson(person: string): number {
    return this.people.internText(person);
  }

  add(person: string, event: string): void {
    this.memberships.add(this.addPerson(person), this.events.internText(event));
  }

  *finish(): Stages<string> {
    const { builder, people, events } = this;
    const chunks = this.memberships.takeChunks();
    const [eventsOf, members] = [new Lists(chunks, 0, people.count), new Lists(chunks, 1, events.count)];
    const sizes = new Float64Array(events.count).map((_, event) => members.of(event).length);
    const most = sizes.reduce((a, b) => Math.max(a, b), 0);
    const largest =
      most > 0 ? `The largest event, ${quoted(events.get(sizes.indexOf(most)))}, has ${counted(most, "member")}.` : "";
    const refuseAbove = (edges: number): void => {
      const limit =
        edges > LIMITS.edges ? `the limit of ${grouped(LIMITS.edges)} edges` : "the memory that this process may use";
      if (!fits(edges))
        throw new GraphFault(`the projection would pass ${limit}. ${largest} Drop such events with --where.`);
    };
    if (this.least <= 1) refuseAbove(pairsAmong(most));
    // Events may repeat one another, so their pairs add up to a ceiling only. Past that, the edges are counted first.
    if (!fits(sizes.reduce((sum, size) => sum + pairsAmong(size), 0))) {
      let edges = 0;
      for (const share of this.eachEdge(eventsOf, members, () => edges++)) {
        refuseAbove(edges);
        yield share;
      }
    }
    const ids = new Int32Array(people.count).map((_, person) => builder.idOf(people.get(person)));
    for (const id of ids) builder.addVertexId(id);
    builder.undirected = true;
    yield* this.eachEdge(eventsOf, members, (a, b) => builder.addIds(ids[a], ids[b]));
    const shared = this.least > 1 ? `at least ${this.least}` : "one";
    return `Linked those of ${counted(people.count, "vertex", "vertices")} that share ${shared} of ${counted(events.count, "event")}. ${largest}`;
  }

  private *eachEdge(eventsOf: Lists, members: Lists, visit: (a: number, b: number) => void): Stages<void> {
    const { count } = this.people;
    const needed = Math.max(1, Math.ceil(this.least));
    const [shared, sharedWith] = [new Uint32Array(count), new Int32Array(count).fill(-1)];
    const linkToEarlier = (person: number): number => {
      let steps = 1;
      for (const event of eventsOf.of(person)) {
        const others = members.of(event);
        for (let i = 0; others[i] < person; i++, steps++) {
          const other = others[i];
          shared[other] = sharedWith[other] === person ? shared[other] + 1 : 1;
          sharedWith[other] = person;
          if (shared[other] === needed) visit(other, person);
        }
      }
      return steps;
    };
    for (let person = 0; person < count; yield person / count) {
      for (let steps = 0; person < count && steps < STEPS_A_STAGE; ) steps += linkToEarlier(person++);
    }
  }
}

function pairsAmong(size: number): number {
  return (size * (size - 1)) / 2;
}

function fits(edges: number): boolean {
  return edges <= LIMITS.edges && fitsMemory(BYTES_PER_ROW * edges);
}
