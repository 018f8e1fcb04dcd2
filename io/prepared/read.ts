import { crc32 } from "node:zlib";
import type { InputError } from "../../core/errors.js";
import { sharedArray } from "../../core/graph/adjacency.js";
import { Labels, type PackedText, VertexNames } from "../../core/graph/labels.js";
import { areInnerLists, type OrderedGraph, orderedGraphOf } from "../../core/graph/ordered.js";
import { inverseOf } from "../../core/graph/ordering.js";
import { describeFilters } from "../formats/filters/filters.js";
import type { Input } from "../formats/input/bytes.js";
import { fileFault } from "../formats/input/faults.js";
import { LIMITS } from "../formats/limits.js";
import type { ReadOptions } from "../formats/read-options.js";
import { checkMemory } from "../indexing/memory.js";
import { blocksOf, type Header, MAGIC, PREPARED_VERSION, paddingAfter } from "./format.js";
import { PreparedGraph } from "./graph.js";

const BLOCK_BYTES = 2 ** 30;
const BYTES_PER_VERTEX = 22;
const ADVICE = "Run `interdict prepare` on the original file again.";

/** Fills arrays from the file's sections, in turn. */
class Sections {
  private chunk: Uint8Array = new Uint8Array(0);

  constructor(private readonly input: Input) {}

  damaged(how: string): InputError {
    return fileFault(this.input.name, `is a prepared graph, but ${how}. ${ADVICE}`);
  }

  async next<Section extends ArrayBufferView>(section: Section): Promise<Section> {
    let checksum = 0;
    for (const block of blocksOf(section, BLOCK_BYTES)) checksum = await this.fill(block, checksum);
    const trailer = Buffer.alloc(paddingAfter(section.byteLength) + 8);
    const expected = Buffer.from(trailer);
    expected.writeUInt32LE(checksum, trailer.length - 8);
    await this.fill(trailer);
    if (!trailer.equals(expected)) throw this.damaged("a checksum does not match");
    return section;
  }

  async text(count: number, bytes: number): Promise<PackedText> {
    return { offsets: await this.next(new Uint32Array(count + 1)), bytes: await this.next(new Uint8Array(bytes)) };
  }

  /** Returns the checksum, carried on over these bytes. */
  async fill(target: Uint8Array, before = 0): Promise<number> {
    let checksum = before;
    for (let at = 0; at < target.length; ) {
      if (!(await this.hasMore())) throw this.damaged("it is cut short");
      const part = this.chunk.subarray(0, target.length - at);
      target.set(part, at);
      checksum = crc32(part, checksum);
      at += part.length;
      this.chunk = this.chunk.subarray(part.length);
    }
    return checksum;
  }

  async hasMore(): Promise<boolean> {
    while (this.chunk.length === 0) {
      const { done, value } = await this.input.all.next();
      if (done) return false;
      this.chunk = value;
    }
    return true;
  }
}

function parseHeader(json: Buffer): Header | undefined {
  try {
    const header: Header = JSON.parse(json.toString());
    const { sha256, vertices, edges, numbers, labelBytes, names, nameBytes, zoneWeights, source } = header;
    const counts = [
      vertices,
      edges,
      numbers,
      labelBytes,
      names,
      nameBytes,
      source.loops,
      source.repeats,
      ...zoneWeights,
      ...header.attributes.flatMap(({ values, bytes }) => [values, bytes]),
    ];
    const isWhole = counts.every((count) => Number.isSafeInteger(count) && count >= 0);
    const fits = numbers <= vertices && vertices <= LIMITS.vertices && edges <= LIMITS.edges;
    const texts = [...source.notes, ...source.warnings, ...source.filters];
    const isText = /^[0-9a-f]{64}$/.test(sha256) && texts.every((note) => /^\P{Cc}*$/u.test(note));
    return isWhole && fits && isText && Math.max(...counts) <= LIMITS.labelBytes ? header : undefined;
  } catch {
    return undefined;
  }
}

async function readHeader(sections: Sections, name: string): Promise<Header> {
  await sections.fill(new Uint8Array(MAGIC.length));
  const [version, length] = await sections.next(new Uint32Array(2));
  if (version > PREPARED_VERSION)
    throw fileFault(name, `is a prepared graph of version ${version}, which needs a later release.`);
  const header = length <= LIMITS.itemBytes ? parseHeader(await sections.next(Buffer.alloc(length))) : undefined;
  if (!header) throw sections.damaged("its header is malformed");
  return header;
}

async function readOrdered(sections: Sections, { vertices, edges, zoneWeights }: Header): Promise<OrderedGraph> {
  const degrees = await sections.next(sharedArray(vertices));
  const starts = await sections.next(sharedArray(vertices + 1));
  const inner = await sections.next(sharedArray(edges));
  if (starts[0] !== 0 || starts[vertices] !== edges || !areInnerLists({ starts, inner }, 0, vertices)) {
    throw sections.damaged("its lists are no graph's");
  }
  const graph = orderedGraphOf(starts, inner, degrees);
  if (zoneWeights.length === 0) return graph;
  const zoneOf = await sections.next(new Uint16Array(new SharedArrayBuffer(2 * vertices)));
  // A vertex in no zone would be searched by nobody.
  if (zoneOf.some((zone) => zone >= zoneWeights.length)) throw sections.damaged("a vertex is in no zone");
  return { ...graph, zoning: { zoneOf, weights: zoneWeights } };
}

/** Loads what `writePrepared` wrote. Rejects with an `InputError` if it is damaged. */
export async function readPrepared(input: Input, options: ReadOptions): Promise<PreparedGraph> {
  const { name } = input;
  const flag = (["format", "columns", "header"] as const).find((key) => options[key] !== undefined);
  const [filter] = describeFilters(options);
  if (flag || filter) {
    const advice = "Give it to `interdict prepare`, with the original file.";
    throw fileFault(name, `is a prepared graph, to which ${flag ? `--${flag}` : filter} does not apply. ${advice}`);
  }
  const sections = new Sections(input);
  const header = await readHeader(sections, name);
  const { sha256, vertices, numbers } = header;
  checkMemory(4 * header.edges + BYTES_PER_VERTEX * vertices + header.labelBytes + header.nameBytes);
  const labels = new Labels(
    await sections.next(new Uint32Array(numbers)),
    await sections.text(vertices - numbers, header.labelBytes),
  );
  const column = async (values: number, bytes: number): Promise<VertexNames> =>
    new VertexNames(await sections.next(new Int32Array(vertices)), await sections.text(values, bytes), labels);
  const names = header.names > 0 ? await column(header.names, header.nameBytes) : undefined;
  const attributes = new Map<string, VertexNames>();
  for (const { heading, values, bytes } of header.attributes)
    attributes.set(String(heading), await column(values, bytes));
  const original = await sections.next(new Uint32Array(vertices));
  const graph = await readOrdered(sections, header);
  if (await sections.hasMore()) throw sections.damaged("there are bytes after its end");
  const source = { ...header.source, name, format: "prepared" };
  return new PreparedGraph(
    { labels, names, attributes, sha256, source },
    { graph, original, rank: inverseOf(original) },
  );
}
