import { isAscii } from "node:buffer";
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

function* csvOf(findings: Findings): Generator<string> {
  const { labels, names, attributes } = findings.graph;
  const fields = fieldsOf(findings);
  const header = toCsv([["label", ...fields.map(({ name }) => name)]]);
  const texts = [labels, names, ...(attributes?.values() ?? [])].flatMap((column) =>
    column ? [column.text.bytes] : [],
  );
  yield [Buffer.from(header), ...texts].every((bytes) => isAscii(bytes)) ? header : BYTE_ORDER_MARK + header;
  for (let v = 0; v < labels.count; v++)
    yield toCsv([[asText(labels.get(v)), ...fields.map((field) => cellOf(field, v))]]);
}

/** The vertices and what became of each, a stretch at a time, in the format that the path's ending names. */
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
