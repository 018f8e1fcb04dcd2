import { crc32 } from "node:zlib";
import type { ActivityOptions } from "../activity.js";
import { writeAtomically } from "../output-file.js";
import { blocksOf, type Header, MAGIC, PREPARED_VERSION, paddingAfter } from "./format.js";
import type { PreparedGraph } from "./graph.js";

const BLOCK_BYTES = 2 ** 23;

function sectionsOf(graph: PreparedGraph): ArrayBufferView[] {
  const { vertices, edges, sha256, labels, ordering } = graph;
  const { notes, warnings = [], filters = [], loops, repeats } = graph.source;
  const names = graph.names?.text.bytes.length ? graph.names : undefined;
  const attributes = [...(graph.attributes ?? [])];
  const { starts, inner, degrees, zoning } = ordering.graph;
  const header: Header = {
    sha256,
    vertices,
    edges,
    numbers: labels.numbers.length,
    labelBytes: labels.text.bytes.length,
    names: names ? names.text.offsets.length - 1 : 0,
    nameBytes: names?.text.bytes.length ?? 0,
    attributes: attributes.map(([heading, { text }]) => ({
      heading,
      values: text.offsets.length - 1,
      bytes: text.bytes.length,
    })),
    zoneWeights: zoning?.weights ?? [],
    source: { notes, warnings, filters, loops, repeats },
  };
  const json = Buffer.from(JSON.stringify(header));
  return [
    Uint32Array.of(PREPARED_VERSION, json.length),
    json,
    ...[labels.numbers, labels.text.offsets, labels.text.bytes],
    ...[names, ...attributes.map(([, values]) => values)].flatMap((each) =>
      each ? [each.nameOf, each.text.offsets, each.text.bytes] : [],
    ),
    ...[ordering.original, degrees, starts, inner],
    ...(zoning ? [zoning.zoneOf] : []),
  ];
}

function* bytesOf(graph: PreparedGraph, { onActivity, signal }: ActivityOptions): Generator<Uint8Array> {
  const sections = sectionsOf(graph);
  const total = sections.reduce((sum, { byteLength }) => sum + byteLength, 0);
  let bytes = 0;
  yield Buffer.from(MAGIC);
  for (const section of sections) {
    let checksum = 0;
    for (const block of blocksOf(section, BLOCK_BYTES)) {
      signal?.throwIfAborted();
      checksum = crc32(block, checksum);
      bytes += block.length;
      onActivity?.({ name: "writing", bytes, share: bytes / total });
      yield block;
    }
    const trailer = Buffer.alloc(paddingAfter(section.byteLength) + 8);
    trailer.writeUInt32LE(checksum, trailer.length - 8);
    yield trailer;
  }
}

export function writePrepared(path: string, graph: PreparedGraph, options: ActivityOptions): Promise<void> {
  return writeAtomically(path, bytesOf(graph, options));
}
