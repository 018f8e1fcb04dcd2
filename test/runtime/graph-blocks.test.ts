import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { HANDLERS } from "../../app/handlers.js";
import { coreSize } from "../../core/graph/ordered.js";
import { CountingMeter } from "../../core/meter.js";
import { ArrivingGraph, blocksFor, outlineOf, packBlock } from "../../proto/graph-blocks.js";
import {
  decode,
  encode,
  FindLargest,
  PROTOCOL,
  RejectedMessage,
  Reply,
  Report,
  Setup,
  Shard,
  Task,
  toBytes,
  toWords,
} from "../../proto/index.js";
import { type Link, LinkLost } from "../../runtime/bus.js";
import { Executor } from "../../runtime/executor.js";
import { kernelOf, ordered } from "../core/kernel/support.js";
import { cliqueNumber, neighbourSets } from "../support/brute-force.js";
import { forGraphs, randomGraph, range, smallGraphs } from "../support/graphs.js";
import { withZonesBy } from "../support/zones.js";

test("a graph comes back from its blocks as it was, and each core with the first of them", () => {
  forGraphs(smallGraphs(30), 200, (input, { below }) => {
    const graph = below(2) ? ordered(input) : withZonesBy(ordered(input), 3, () => below(3));
    const outline = outlineOf(graph, 1 + below(60));
    const arriving = new ArrivingGraph(outline);
    for (const level of range(graph.degeneracy + 2).reverse()) {
      const size = coreSize(graph, level);
      while (arriving.blocks < blocksFor(outline, size)) arriving.take(packBlock(graph, outline, arriving.blocks));
      expect(arriving.graph.arrived[0]).toBe(size === 0 ? 0 : outline.blockEnds.find((end) => end >= size));
    }
    expect({ ...arriving.graph, arrived: undefined }).toEqual(graph);
  });
});

test("an altered block is refused, or with a new checksum is still part of a simple graph", () => {
  forGraphs(smallGraphs(10, 1), 500, (input, { below }) => {
    const graph = ordered(input);
    const outline = outlineOf(graph);
    const words = toWords(packBlock(graph, outline, 0));
    words[1 + below(words.length - 1)] ^= 1 + below(12);
    const arriving = new ArrivingGraph(outline);
    expect(() => arriving.take(toBytes(words))).toThrow(/checksum/);
    words[0] = crc32(words.subarray(1));
    try {
      arriving.take(toBytes(words));
    } catch (error) {
      return expect(error).toBeInstanceOf(RejectedMessage);
    }
    expect(neighbourSets(arriving.graph).filter((set, v) => set.has(v))).toEqual([]);
  });
});

test("a search of a core that has not arrived fails, and does not call it clear", () => {
  const graph = ordered(randomGraph(30, 0.5, 1));
  const outline = outlineOf(graph, 20);
  const arriving = new ArrivingGraph(outline);
  arriving.take(packBlock(graph, outline, 0));
  expect(() => kernelOf(arriving.graph).loaded.load(2)).toThrow(/has not been fetched/);
});

test("a worker whose node has dropped its copy of the graph sets the run up again", async () => {
  const graph = ordered(randomGraph(30, 0.5, 1));
  const outline = outlineOf(graph, 20);
  let copy = new ArrivingGraph(outline);
  const reports: Report[] = [];
  const link: Link = {
    report: (bytes) => reports.push(decode(Report, bytes)),
    ask: async () => encode(Reply, new Reply({ protocol: PROTOCOL, setup: new Setup() })),
    async graph(_, level) {
      while (copy.blocks < blocksFor(outline, coreSize(graph, level)))
        copy.take(packBlock(graph, outline, copy.blocks));
      return copy.graph;
    },
  };
  const executor = new Executor("worker", HANDLERS, new CountingMeter());
  const search = (level: number) => {
    const findLargest = new FindLargest({ level, shard: new Shard({ stride: 1 }) });
    return executor.run(encode(Task, new Task({ protocol: PROTOCOL, seconds: 10, findLargest })), link);
  };
  await search(graph.degeneracy + 1);
  copy = new ArrivingGraph(outline);
  await expect(search(1)).rejects.toThrow(LinkLost);
  await search(1);
  expect(reports[1].searched).toMatchObject({ clear: true, level: cliqueNumber(graph) });
});
