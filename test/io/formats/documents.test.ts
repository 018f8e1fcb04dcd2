import { expect, test } from "vitest";
import { edgesOf, latin1, namesOf, read, refusal } from "./support.js";

const graphml = (body: string, keys = "") =>
  `<graphml>${keys}<graph edgedefault="undirected">${body}</graph></graphml>`;
const NODES = '<node id="a"/><node id="é"/><node id="c"/>';
const EDGES = '<edge source="a" target="é"/><edge target="c" source="é"/>';
const GRAPHML = graphml(NODES + EDGES);
const LINKS = '[{"source": "a", "target": "é"}, {"target": "c", "source": "\\u00e9"}]';
const GML = 'node [ id "a" ] node [id "&#233;"] node [ id c ] edge [ source "a" target "é" ] edge[target c source "é"]';

test.each<[what: string, content: string | Buffer]>([
  ["GraphML with edges before nodes", graphml(EDGES + NODES)],
  ["GraphML with no nodes", graphml(EDGES)],
  ["GraphML after blank lines", `\n\n<?xml version="1.0"?>\n<!-- <gexf> -->\n${GRAPHML}`],
  ["GraphML with a prefix", GRAPHML.replace(/<(\/?)/g, "<$1g:")],
  ["GraphML that names a DTD", `<!DOCTYPE graphml SYSTEM "graphml.dtd">${GRAPHML}`],
  ["GraphML in UTF-16", Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-8"?>${GRAPHML}`, "utf16le")],
  [
    "GraphML in its declared encoding",
    latin1(`<?xml version="1.0" encoding="macintosh"?>${GRAPHML.replaceAll("é", "\x8e")}`),
  ],
  ["GraphML saved again in Windows-1252", latin1(`<?xml version="1.0" encoding="UTF-8"?>${GRAPHML}`)],
  ["GraphML with markup in its data", graphml(`${NODES}<data key="x"><edge source="a" target="c"/></data>${EDGES}`)],
  ["GraphML with a group", graphml(`<node id="a"><graph><node id="é"/><node id="c"/></graph></node>${EDGES}`)],
  ["GEXF", `<gexf><graph><nodes>${NODES}</nodes><edges>${EDGES}</edges></graph></gexf>`],
  ["GML on one line", `graph [ ${GML} ]`],
  [
    "GML with a preamble",
    `# note\nCreator Some Program 2.1\rVersion 1\r\nGraph\n[ # "open\n x [ id 9 y NAN ] ${GML} ]`,
  ],
  ["JSON with links first", `{"links": ${LINKS}, "nodes": [{"id": "a"}, {"id": "é"}, {"id": "c"}]}`],
  [
    "JSON with Python's NaN",
    `{"graph": {"edges": 2, "x": [NaN, -Infinity]}, "nodes": ["a", "é", "c"], "edges": ${LINKS}}`,
  ],
  ["JSON that is a list of links", LINKS],
  ["JSON that is a list of pairs", '[["a", "é", {"w": 1}], ["é", "c"],]'],
  ["JSON with nodes by name", `{"nodes": [{"name": "a"}, {"name": "é"}, {"name": "c"}], "links": ${LINKS}}`],
  ["JSON with links by position", '{"nodes": [{"id": "c"}, {"id": "a"}, {"id": "é"}], "links": [[1, 2], [2, 0]]}'],
  ["JSON with whole nodes as ends", `{"links": ${LINKS.replace('"a"', '{"id": "a", "x": 0.5}')}}`],
  ["JSON with an object of nodes", `{"graph": {"nodes": {"a": {}, "é": {}, "c": {}}, "edges": ${LINKS}}}`],
  ["JSON from Cytoscape", `{"elements": {"edges": ${LINKS.replace(/\{.*?\}/g, '{"data": $&}')}}}`],
  ["JSON from vis.js", `{"Edges": ${LINKS.replaceAll("source", "From").replaceAll("target", "To")}}`],
  ["an adjacency list from NetworkX", "#x.py\n# GMT Mon Jan  1 00:00:00 2031\n# \né a c\na\nc\n"],
])("%s gives the clean graph", async (_, content) => {
  expect(edgesOf(await read(content))).toEqual(["a-é", "c-é"]);
});

test.each<[what: string, content: string]>([
  ["pairs with a title", '% x\n*Network n\n*vertices 3\n1 "A"\n*Edges\n1 2 0.5 c Red\n3 2\n'],
  ["lists", "*Vertices 3\r\n*Arcslist\r\n2 1 3\r\n1\r\n*Edgeslist\r\n"],
  ["relations", '*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Edges\n2: 2 3 1\n'],
  ["a matrix over several lines", "*Vertices 3\n*Matrix\n0 2\n0\n0 0 1\n0 0 0\n"],
  ["a partition after it", "*Vertices 3\n*Edges\n1 2\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n"],
])("Pajek with %s gives the clean graph", async (_, content) => {
  expect(edgesOf(await read(content))).toEqual(["1-2", "2-3"]);
});

test("a two-mode Pajek matrix links the first mode to the second", async () => {
  expect(edgesOf(await read("*Vertices 5 2\n*Matrix\n1 0 1\n0 1 0\n"))).toEqual(["1-3", "1-5", "2-4"]);
});

test.each([
  [
    "GEXF",
    '<gexf><graph><node id="2" label="Al&#10; &amp; B"/><node id="1" label="1"/><node id="x" label="Cy"/></graph></gexf>',
  ],
  [
    "GML",
    'graph [ node [ label "Al &amp; B" id 2 ] node [ id 1 ] node [ id "x" label "Cy" graphics [ label "no" ] ] ]',
  ],
  ["JSON", '{"nodes": [{"id": 2, "name": "Al & B"}, {"id": 1.0}, {"id": "x", "label": "Cy"}], "links": []}'],
  [
    "GraphML",
    graphml(
      '<node id="2"><data key="d">Al <![CDATA[&]]> B</data></node><node id="1"><data key="e">no</data></node>' +
        '<node id="x"><data key="y"><y:Shape><y:NodeLabel>Cy</y:NodeLabel></y:Shape></data></node>',
      '<key id="d" for="node" attr.name="Label"/>',
    ),
  ],
])("%s keeps ids as labels, with names beside them and isolated nodes counted", async (_, content) => {
  const graph = await read(content);
  expect([0, 1, 2].map((v) => graph.labels.get(v))).toEqual(["1", "2", "x"]);
  expect(namesOf(graph)).toEqual([undefined, "Al & B", "Cy"]);
});

test("Pajek names may repeat, and do not change the hash", async () => {
  const graph = await read('*Vertices 4\n3 Cy 0.1\n1 "Al B" 0.2 ic "Red"\n4 "Cy"\n*Edges\n1 2\n');
  expect(namesOf(graph)).toEqual(["Al B", undefined, "Cy", "Cy"]);
  const bare = await read("p edge 4 1\ne 1 2\n");
  expect([bare.sha256, bare.names]).toEqual([graph.sha256, undefined]);
});

test("D3's nodes with only names are labelled by position", async () => {
  const graph = await read('{"nodes": [{"name": "Al"}, {"name": "Al"}, {}], "links": [{"source": 2, "target": 0}]}');
  expect([edgesOf(graph), namesOf(graph)]).toEqual([["0-2"], ["Al", "Al", undefined]]);
});

test("JSON ids keep all their digits, and tuples are labels", async () => {
  const graph = await read("[[9007199254740993, 9007199254740992], [[0, 1], [0, 2]]]");
  expect(edgesOf(graph)).toEqual(["(0, 1)-(0, 2)", "9007199254740992-9007199254740993"]);
});

test.each<[what: string, content: string, message: RegExp]>([
  ["XML of another kind", '<?xml version="1.0"?>\n<svg/>', /root "svg", not GraphML or GEXF/],
  ["cut XML", GRAPHML.slice(0, -20), /ends inside the element "graph".*cut short/],
  ["a stray closing tag", graphml(`\n${NODES}</edge>`), /line 2: the XML is not well formed/],
  ["declared entities", `<!DOCTYPE g [<!ENTITY a "x">]>${graphml('<node id="&a;"/>')}`, /declares entities/],
  ["an outside entity", `<!DOCTYPE g [<!ENTITY a SYSTEM "other.xml">]>${graphml("&a;")}`, /declares entities/],
  ["a graph kept elsewhere", graphml('<locator href="other.graphml"/>'), /another file/],
  ["two graphs", "<graphml><graph/>\n<graph/></graphml>", /line 2: a second graph/],
  ["a hyperedge", graphml("<hyperedge/>"), /hyperedge/],
  ["an edge to no node", graphml(`${NODES}\n\n<edge source="a" target="z"/>`), /line 3: an edge ends at "z"/],
  ["an edge with one end", graphml(`${NODES}<edge source="a"/>`), /the target of an edge is missing/],
  ["two nodes with one id", graphml(`${NODES}\n<node id="a "/>`), /line 2: a second node has the id "a"/],
  ["a graph with nothing in it", graphml(""), /no nodes and no edges/],
  ["cut GML", `graph [ ${GML}`, /cut short/],
  ["GML that closes early", "graph [ node [ id 1 ] ]\r\nnode [ id 2 ] ]", /line 2.*bracket/],
  ["GML with a node left open", "graph [ node [ id 1\rnode [ id 2 ] ]", /line 2.*bracket/],
  ["GML with an open quote", 'graph [\nnode [ label "x ] ]', /line 2.*never closes/],
  ["cut JSON", `{"links": ${LINKS}`, /cut short/],
  ["JSON with a comma missing", '{"links": [[1, 2]\n[2, 3]]}', /line 2.*expected a comma/],
  ["a Python dictionary", "{'links': [[1, 2]]}", /double quotes/],
  ["JSON lines", '{"links": [[1, 2]]}\n{"links": [[2, 3]]}', /line 2.*the end of the file/],
  ["JSON with no links", '{"nodes": [{"id": 1}], "adjacency": [[]]}', /no list named "links"/],
  ["JSON with two lists of links", '{"links": [[1, 2]], "edges": [[2, 3]]}', /"links" and "edges" both/],
  ["JSON ends that are partly ids", '{"nodes": [{"id": 1}, {"id": 2}], "links": [[1, 3]]}', /ends at "3"/],
  ["a number and a string as ids", '{"nodes": [{"id": 1}, {"id": "1"}], "links": []}', /second node/],
  ["a matrix in JSON", "[[0, 1, 1, 0], [1, 0, 0, 0]]", /expected a link/],
  ["Pajek cut among its vertices", '*Vertices 3\n1 "a"\n', /cut short/],
  ["a Pajek vertex out of range", "*Vertices 2\n*Edges\n1 2\n0 1\n", /line 4: vertex 0/],
  ["a cut Pajek matrix", "*Vertices 2\n*Matrix\n0 1\n1\n", /ends after 3 entries/],
  ["two Pajek networks", "*Vertices 2\n*Edges\n*Network b\n", /line 3: a second network/],
  ["an adjacency list of names with spaces", "#x\n# GMT Mon Jan  1\n#\nAl B Cy D\nCy D\n", /one line for each vertex/],
  ["a multi-line adjacency list", "#x\n# GMT Mon Jan  1\n#\n1 1\n2 {}\n2 0\n", /line 5.*multi-line/],
])("%s is refused with its cause", async (_, content, message) => {
  expect(await refusal(read(content))).toMatch(message);
});

test("a document is not read as the table that --format calls it", async () => {
  expect(await refusal(read(LINKS, "a.csv", { format: "csv" }))).toMatch(/is JSON, not csv/);
  expect(await refusal(read(LINKS, "a.json", { columns: "1,2" }))).toMatch(/do not apply/);
});

test.each<[format: string, start: string, edge: (a: string, b: string) => string, end: string, broken: string]>([
  ["GraphML", "<graphml><graph>", (a, b) => `<edge source="${a}" target="${b}"/>`, "</graph></graphml>", "<edge/>"],
  ["GML", "graph [", (a, b) => `edge [ source "${a}" target "${b}" ] # c`, "]", "edge [ ]"],
  ["JSON", "[", (a, b) => `{"source": "${a}", "x": "\\\\\\"", "target": "${b}"},`, "]", "{}"],
])("%s that spans many pieces loses no character and no line", async (_, start, edge, end, broken) => {
  const rows = Array.from({ length: 9000 }, (_, i) => edge(`é😀${i}`, `é😀${i + 1}`));
  const graph = await read([start, ...rows, end].join("\r\n"));
  expect([graph.vertices, graph.edges]).toEqual([9001, 9000]);
  expect(await refusal(read([start, ...rows, broken, end].join("\r\n")))).toMatch(/line 9002:/);
});
