import { isAscii } from "node:buffer";
import { labelsIn } from "../../core/problems/terms.js";
import { endingOf } from "../endings.js";
import type { Findings } from "../findings.js";
import { asText, asValue, BYTE_ORDER_MARK, type Cell, toCsv } from "../report/csv.js";
import { type Field, fieldsOf } from "./fields.js";
import { gexfOf, graphmlOf } from "./xml.js";

const CHUNK_CHARACTERS = 2 ** 18;

function cellOf({ type, of }: Field, v: number): Cell {
  const value = of(v);
  return typeof value !== "string" ? value : type === "value" ? asValue(value) : asText(value);
}

/** Gephi finds an edge's ends under these two names. */
function endFields({ graph, naming }: Findings): Field[] {
  const both = (suffix: string, textOf: (v: number) => string | undefined): Field[] =>
    ["source", "target"].map((end, i) => ({
      name: end + suffix,
      type: "text",
      of: (edge) => textOf(naming.verticesOf(edge)[i]),
    }));
  return [...both("", (v) => graph.labels.get(v)), ...(graph.names ? both("Name", (v) => graph.names?.get(v)) : [])];
}

function* csvOf(findings: Findings): Generator<string> {
  const { graph, naming } = findings;
  const { vertices, edges } = fieldsOf(findings);
  const label: Field = { name: "label", type: "text", of: (v) => labelsIn(naming.itemOf(v)).join(" - ") };
  const fields = naming.kind === "edges" ? [...endFields(findings), label, ...edges] : [label, ...vertices];
  const header = toCsv([fields.map(({ name }) => name)]);
  const texts = [graph.labels, graph.names, ...(graph.attributes?.values() ?? [])].flatMap((column) =>
    column ? [column.text.bytes] : [],
  );
  yield [Buffer.from(header), ...texts].every((bytes) => isAscii(bytes)) ? header : BYTE_ORDER_MARK + header;
  for (const v of naming.numbers.rank) yield toCsv([fields.map((field) => cellOf(field, v))]);
}

/** The vertices or edges and what became of each, a stretch at a time, in the format that the path's ending names. */
export function* exportFor(path: string, findings: Findings): Generator<string> {
  const write = { graphml: graphmlOf, gexf: gexfOf }[endingOf(path)] ?? csvOf;
  let chunk = "";
  for (const text of write(findings)) {
    chunk += text;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}
