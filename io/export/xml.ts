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

/** Each edge's number, and its ends as attributes. */
function* edgesOf({ graph, ordering }: Findings): Generator<[number, string]> {
  const { starts, inner } = ordering.graph;
  const idOf = (v: number): string => escaped(graph.labels.get(ordering.original[v]));
  for (let v = 0; v < graph.vertices; v++) {
    const source = idOf(v);
    for (let at = starts[v]; at < starts[v + 1]; at++) yield [at, `source="${source}" target="${idOf(inner[at])}"`];
  }
}

/** Each vertex's number in the solver, its id, and what Gephi shows on it. */
function* nodesOf({ graph: { labels, names }, ordering }: Findings): Generator<[number, string, string]> {
  for (const [v, ordered] of ordering.rank.entries())
    yield [ordered, escaped(labels.get(v)), escaped(names?.get(v) ?? labels.get(v))];
}

function valuesOf(fields: readonly Field[], v: number, write: (field: number, value: string) => string): string {
  return fields.map(({ of }, i) => (of(v) === undefined ? "" : write(i, escaped(of(v))))).join("");
}

export function* graphmlOf(findings: Findings): Generator<string> {
  const { vertices, edges } = fieldsOf(findings);
  const fields = { node: vertices, edge: edges };
  const data = (of: keyof typeof fields, v: number): string =>
    valuesOf(fields[of], v, (i, value) => `<data key="${of}${i}">${value}</data>`);
  yield `${DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n`;
  yield '<key id="label" for="node" attr.name="label" attr.type="string"/>\n';
  for (const [of, list] of Object.entries(fields)) {
    yield* list.map(
      ({ name, type }, i) =>
        `<key id="${of}${i}" for="${of}" attr.name="${escaped(name)}" attr.type="${TYPES[type]}"/>\n`,
    );
  }
  yield '<graph edgedefault="undirected">\n';
  for (const [v, id, caption] of nodesOf(findings))
    yield `<node id="${id}"><data key="label">${caption}</data>${data("node", v)}</node>\n`;
  for (const [edge, ends] of edgesOf(findings))
    yield edges.length > 0 ? `<edge ${ends}>${data("edge", edge)}</edge>\n` : `<edge ${ends}/>\n`;
  yield "</graph>\n</graphml>\n";
}

/** Version 1.2, which both Gephi and NetworkX read. */
export function* gexfOf(findings: Findings): Generator<string> {
  const { vertices, edges } = fieldsOf(findings);
  const values = (fields: readonly Field[], v: number): string =>
    `<attvalues>${valuesOf(fields, v, (i, value) => `<attvalue for="${escaped(fields[i].name)}" value="${value}"/>`)}</attvalues>`;
  yield `${DECLARATION}<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n`;
  yield '<graph mode="static" defaultedgetype="undirected">\n';
  for (const [of, list] of Object.entries({ node: vertices, edge: edges })) {
    const attributes = list.map(
      ({ name, type }) => `<attribute id="${escaped(name)}" title="${escaped(name)}" type="${TYPES[type]}"/>\n`,
    );
    if (list.length > 0) yield `<attributes class="${of}" mode="static">\n${attributes.join("")}</attributes>\n`;
  }
  yield "<nodes>\n";
  for (const [v, id, caption] of nodesOf(findings))
    yield `<node id="${id}" label="${caption}">${values(vertices, v)}</node>\n`;
  yield "</nodes>\n<edges>\n";
  for (const [edge, ends] of edgesOf(findings))
    yield `<edge id="${edge}" ${ends}${edges.length > 0 ? `>${values(edges, edge)}</edge>` : "/>"}\n`;
  yield "</edges>\n</graph>\n</gexf>\n";
}
