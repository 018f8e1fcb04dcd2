import { innerOf } from "../../core/graph/ordered.js";
import type { Findings } from "../findings.js";
import { type Field, fieldsOf } from "./fields.js";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const TYPES: Record<Field["type"], string> = { text: "string", value: "string", whole: "long", boolean: "boolean" };

/** XML has no way to hold most control characters, so those are spelt out. */
function escaped(value: unknown): string {
  return String(value).replace(/[&<>"\p{Cc}\ufffe\uffff]/gu, (character) => {
    const code = character.charCodeAt(0);
    const isAllowed = code < 0xfffe && (code >= 0x20 || "\t\n\r".includes(character));
    return isAllowed ? `&#${code};` : `\\u{${code.toString(16)}}`;
  });
}

function* edgesOf({ graph, ordering }: Findings): Generator<string> {
  const idOf = (v: number): string => escaped(graph.labels.get(ordering.original[v]));
  for (let v = 0; v < graph.vertices; v++) {
    const source = idOf(v);
    for (const u of innerOf(ordering.graph, v)) yield `source="${source}" target="${idOf(u)}"`;
  }
}

/** What Gephi shows on a node. */
function captionOf({ graph }: Findings, v: number): string {
  return escaped(graph.names?.get(v) ?? graph.labels.get(v));
}

function valuesOf(fields: readonly Field[], v: number, write: (field: number, value: string) => string): string {
  return fields.map(({ of }, i) => (of(v) === undefined ? "" : write(i, escaped(of(v))))).join("");
}

export function* graphmlOf(findings: Findings): Generator<string> {
  const { labels } = findings.graph;
  const fields = fieldsOf(findings);
  yield `${DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n`;
  yield '<key id="label" for="node" attr.name="label" attr.type="string"/>\n';
  for (const [i, { name, type }] of fields.entries())
    yield `<key id="d${i}" for="node" attr.name="${escaped(name)}" attr.type="${TYPES[type]}"/>\n`;
  yield '<graph edgedefault="undirected">\n';
  for (let v = 0; v < labels.count; v++) {
    const values = valuesOf(fields, v, (i, value) => `<data key="d${i}">${value}</data>`);
    yield `<node id="${escaped(labels.get(v))}"><data key="label">${captionOf(findings, v)}</data>${values}</node>\n`;
  }
  for (const ends of edgesOf(findings)) yield `<edge ${ends}/>\n`;
  yield "</graph>\n</graphml>\n";
}

/** Version 1.2, which both Gephi and NetworkX read. */
export function* gexfOf(findings: Findings): Generator<string> {
  const { labels } = findings.graph;
  const fields = fieldsOf(findings);
  yield `${DECLARATION}<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n`;
  yield '<graph mode="static" defaultedgetype="undirected">\n<attributes class="node" mode="static">\n';
  for (const { name, type } of fields)
    yield `<attribute id="${escaped(name)}" title="${escaped(name)}" type="${TYPES[type]}"/>\n`;
  yield "</attributes>\n<nodes>\n";
  for (let v = 0; v < labels.count; v++) {
    const values = valuesOf(fields, v, (i, value) => `<attvalue for="${escaped(fields[i].name)}" value="${value}"/>`);
    yield `<node id="${escaped(labels.get(v))}" label="${captionOf(findings, v)}"><attvalues>${values}</attvalues></node>\n`;
  }
  yield "</nodes>\n<edges>\n";
  let count = 0;
  for (const ends of edgesOf(findings)) yield `<edge id="${count++}" ${ends}/>\n`;
  yield "</edges>\n</graph>\n</gexf>\n";
}
