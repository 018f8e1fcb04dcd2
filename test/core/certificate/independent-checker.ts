// A checker that follows docs/certificates.md and docs/formats.md alone. Nothing here may import from the product.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";

export interface LabelledGraph {
  readonly labels: readonly string[];
  readonly edges: readonly (readonly [string, string])[];
}

const isNumeric = (label: string) => /^(0|[1-9]\d*)$/.test(label) && Number(label) < 2 ** 32;
const sum = (values: bigint[]) => values.reduce((a, b) => a + b, 0n);
const distinct = (items: unknown[]) => new Set(items).size === items.length;

function number({ labels, edges }: LabelledGraph) {
  const numeric = labels.filter(isNumeric).sort((a, b) => Number(a) - Number(b));
  const texts = labels.flatMap((label) => (isNumeric(label) ? [] : Buffer.from(label))).sort(Buffer.compare);
  const numberOf = new Map([...numeric, ...texts.map(String)].map((label, v) => [label, v]));
  const near = labels.map(() => new Set<number>());
  for (const [u, v] of edges.map((ends) => ends.map((label) => numberOf.get(label)))) {
    near[u].add(v);
    near[v].add(u);
  }
  const lists = near.map((set) => [...set].sort((a, b) => a - b));
  const words = (values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const offsets = (parts: { length: number }[]) => {
    const ends = [0];
    for (const part of parts) ends.push(ends.at(-1) + part.length);
    return words(ends);
  };
  const parts = [
    Buffer.from("clique-interdiction graph 1\n"),
    words([labels.length, edges.length, numeric.length, ...numeric.map(Number)]),
    ...[offsets(texts), ...texts, offsets(lists), words(lists.flat())],
  ];
  return { numberOf, near, sha256: createHash("sha256").update(Buffer.concat(parts)).digest("hex") };
}

/** Σ ⌈N(P) / D⌉ over the components P. */
export function roundedComponents(
  rows: { clique: number[]; y: bigint; demand?: number }[],
  state: string[],
  r: bigint[],
  D: bigint,
  t: number,
): bigint {
  let components: { free: Set<number>; N: bigint }[] = [];
  for (const { clique, y, demand = clique.length - t } of rows.filter((row) => row.y > 0n)) {
    const free = clique.filter((v) => state[v] === "free");
    const met = components.filter((component) => free.some((v) => component.free.has(v)));
    const N =
      y * BigInt(demand - clique.filter((v) => state[v] === "removed").length) +
      sum(met.map((component) => component.N));
    components = components.filter((component) => !met.includes(component));
    components.push({ free: new Set([...free, ...met.flatMap((component) => [...component.free])]), N });
  }
  const ceiling = (N: bigint) => (N > 0n ? (N + D - 1n) / D : N / D);
  return sum(components.map(({ free, N }) => ceiling(N + sum([...free].map((v) => (r[v] < 0n ? r[v] : 0n))))));
}

/** `clique` has the row's entries. Without a demand it is a clique's of the plain problem. */
type Row = { clique: number[]; demand?: number };

const pairs = (count: number) => (count * (count - 1)) / 2;

function edgeRow(clique: number[], t: number, edgeOf: (u: number, v: number) => number): Row {
  const entries = clique.flatMap((u, i) => clique.slice(0, i).map((v) => edgeOf(u, v)));
  const [a, r] = [Math.floor(clique.length / t), clique.length % t];
  return { clique: entries, demand: t === 0 ? entries.length + 1 : r * pairs(a + 1) + (t - r) * pairs(a) };
}

function weightRow(clique: number[], t: number, form: number, weight: bigint[]): Row {
  const weights = clique.map((v) => weight[v]);
  const E = sum(weights) - BigInt(t);
  if (E <= 0n) return { clique, demand: 0 };
  const heaviest = weights.toSorted((a, b) => Number(b - a));
  const m = form === 0 ? 1 : heaviest.findIndex((_, i) => sum(heaviest.slice(0, i + 1)) >= E) + 1;
  const p = E - sum(heaviest.slice(0, m - 1));
  const capped = weights.map((a) => (a < p ? a : p));
  const c = heaviest[0] < p ? heaviest[0] : p;
  const R = capped.every((a) => a === c) ? 1n : c < 256n ? c : 256n;
  const scaled = (value: bigint) => Number((value * R + c - 1n) / c);
  return { clique: clique.flatMap((v, i) => Array(scaled(capped[i])).fill(v)), demand: scaled(BigInt(m) * p) };
}

export function rounded(parents: Row[], struck: number[], divisor: number, t: number): Row {
  const all = parents.flatMap(({ clique }) => clique);
  for (const v of struck) assert.equal(all.splice(all.indexOf(v), 1)[0], v);
  const demands = parents.map(({ clique, demand = clique.length - t }) => Math.max(0, demand));
  const demand = demands.reduce((a, b) => a + b, -struck.length);
  assert.ok(Number.isInteger(divisor) && divisor >= 2);
  const clique = all.sort((a, b) => a - b).filter((v, i) => (i - all.indexOf(v)) % divisor === 0);
  return { clique, demand: Math.max(0, Math.ceil(demand / divisor)) };
}

/** Throws unless the certificate holds, and returns its claims. */
export function checkCertificate(graph: LabelledGraph, text: string) {
  const { numberOf, near, sha256 } = number(graph);
  const [{ filters: _, problem, ...header }, ...lines] = text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  const body = text.slice(0, text.trimEnd().lastIndexOf("\n") + 1);
  assert.deepEqual(lines.pop(), { type: "end", sha256: createHash("sha256").update(body).digest("hex") });
  assert.deepEqual(header, {
    format: "clique-interdiction certificate",
    version: [1, 2, 3, 4].includes(header.version) ? header.version : 5,
    graph: { vertices: near.length, edges: graph.edges.length, sha256 },
  });

  assert.ok(problem === undefined || (header.version === 5 && ["edges", "weights"].includes(problem)));
  const edges = near.flatMap((set, u) => [...set].sort((a, b) => a - b).flatMap((v) => (u < v ? `${u} ${v}` : [])));
  const edgeOf = (u: number, v: number) => edges.indexOf(`${Math.min(u, v)} ${Math.max(u, v)}`);
  const variableOf = (item) =>
    problem === "edges" ? edgeOf(numberOf.get(item[0]), numberOf.get(item[1])) : (numberOf.get(item) ?? -1);
  const cost = (problem === "edges" ? edges : near).map(() => 1n);
  const weight = near.map(() => 1n);
  const root = cost.map(() => "free");
  const rowAt = (place: number, t: number, table: number[][]): Row => {
    if (problem === "weights") return weightRow(table[place >> 1], t, place & 1, weight);
    return problem === "edges" ? edgeRow(table[place], t, edgeOf) : { clique: table[place] };
  };
  const isClique = (list: number[]) =>
    distinct(list) && list.every((u, i) => near[u] && list.slice(0, i).every((v) => near[u].has(v)));
  const passes = (among: number[], room: number, isLeft: (u: number, v: number) => boolean): boolean =>
    room < 0 ||
    (sum(among.map((v) => weight[v])) > room &&
      among.some((v, i) =>
        passes(
          among.slice(0, i).filter((u) => near[v].has(u) && isLeft(u, v)),
          room - Number(weight[v]),
          isLeft,
        ),
      ));

  const claims = [];
  const proofs = [];
  let table: number[][] = [];

  function cutsOf(given, level: number, table: number[][], mayHaveRanks: boolean): Row[] {
    const rows: Row[] = [];
    for (const [kind, ...parts] of given) {
      if (kind === "rounding") {
        const [divisor, places, earlier, struck] = parts;
        const parents = [...places.map((place) => rowAt(place, level, table)), ...earlier.map((place) => rows[place])];
        rows.push(rounded(parents, struck, divisor, level));
        continue;
      }
      const [vertices, weights, demand, cliques, cuts, nodes] = parts;
      assert.ok(kind === "rank" && mayHaveRanks && distinct(vertices) && vertices.every((v) => root[v] === "free"));
      assert.ok(
        vertices.length === weights.length && [...weights, demand].every((n) => n >= 1) && cliques.every(isClique),
      );
      const own = cost.map((_, v) => BigInt(weights[vertices.indexOf(v)] ?? 0));
      const proof = { level, budget: demand - 1, open: new Map() };
      walk(nodes, root, proof, { cost: own, table: cliques, cuts: cutsOf(cuts, level, cliques, false) });
      assert.ok(nodes.length === 0 && proof.open.size === 0);
      rows.push({ clique: vertices.flatMap((v, i) => Array(weights[i]).fill(v)), demand });
    }
    return rows;
  }

  function rowsOf([kind, , places, , ...rest], level: number, { table, cuts }): Row[] {
    const rows: Row[] = places.map((place) => rowAt(place, level, table));
    if (kind !== "halves")
      return [
        ...rows,
        ...(rest[kind === "fix" ? 2 : 0] ?? []).map((place) => ({
          clique: cuts[place].clique,
          demand: cuts[place].demand,
        })),
      ];
    for (const [parents, struck] of rest[0])
      rows.push(
        rounded(
          parents.map((parent) => rows[parent]),
          struck,
          2,
          level,
        ),
      );
    return rows;
  }

  /** `scope` has the costs, the table and the cuts that the nodes go by. */
  function walk(nodes, state: string[], proof, scope) {
    const { cost } = scope;
    const node = nodes.shift();
    const [kind, first, , multipliers, removed, kept] = node;
    const fixing = (from: string[], v: number, how: string) => {
      assert.equal(from[v], "free");
      return from.with(v, how);
    };
    if (kind === "open") return void proof.open.set(proof.next++, state);
    if (kind === "branch") {
      walk(nodes, fixing(state, first, "removed"), proof, scope);
      return walk(nodes, fixing(state, first, "kept"), proof, scope);
    }
    const rows = rowsOf(node, proof.level, scope).map((row, i) => ({ ...row, y: BigInt(multipliers[i]) }));
    assert.ok(first >= 1 && rows.length === multipliers.length && multipliers.every((y) => y >= 0));
    const r = cost.map((c) => BigInt(first) * c);
    let N = 0n;
    for (const { clique, y, demand = clique.length - proof.level } of rows) {
      N += y * BigInt(demand);
      for (const v of clique) r[v] -= y;
    }
    N += sum(r.filter((value, v) => state[v] === "removed" || (state[v] === "free" && value < 0n)));
    const limit = BigInt(proof.budget) * BigInt(first);
    if (kind === "leaf" || kind === "halves") {
      const paid = sum(cost.filter((_, v) => state[v] === "removed"));
      return assert.ok(paid + roundedComponents(rows, state, r, BigInt(first), proof.level) > BigInt(proof.budget));
    }
    assert.equal(kind, "fix");
    assert.ok(removed.every((v) => N - r[v] > limit) && kept.every((v) => N + r[v] > limit));
    const without = removed.reduce((from, v) => fixing(from, v, "removed"), state);
    return walk(
      nodes,
      kept.reduce((from, v) => fixing(from, v, "kept"), without),
      proof,
      scope,
    );
  }

  function walkSum(nodes, { level, budget }, scope) {
    const [, shares] = nodes.shift();
    const regions = shares.flatMap((share) => {
      const before = [...nodes];
      const child = { level, budget: share - 1, open: new Map() };
      walk(nodes, root, child, scope);
      assert.ok(share >= 1 && child.open.size === 0);
      const bounds = before.slice(0, before.length - nodes.length).filter(([kind]) => kind !== "branch");
      return [...new Set(bounds.flatMap((node) => rowsOf(node, level, scope).flatMap(({ clique }) => clique)))].filter(
        (v) => root[v] === "free",
      );
    });
    assert.ok(distinct(regions) && sum(shares.map(BigInt)) > BigInt(budget));
  }

  for (const { type, ...line } of lines) {
    if (type === "costs" || type === "protected") {
      assert.equal(claims.length + proofs.length, 0);
      for (const [i, v] of line[problem === "edges" ? "edges" : "vertices"].entries()) {
        if (type === "costs") cost[v] = BigInt(line.costs[i]);
        else root[v] = "kept";
      }
    } else if (type === "weights") {
      assert.ok(problem === "weights" && claims.length === 0);
      for (const [i, v] of line.vertices.entries()) weight[v] = BigInt(line.weights[i]);
    } else if (type === "claim") claims.push(line);
    else if (type === "proof") {
      assert.ok(!("kept" in line) || root[line.kept] === "free");
      proofs.push({ ...line, open: new Map([[0, "kept" in line ? root.with(line.kept, "kept") : root]]), next: 1 });
    } else if (type === "forget") table = [];
    else if (type === "cliques") {
      assert.ok(line.cliques.every(isClique));
      table.push(...line.cliques);
    } else {
      assert.equal(type, "piece");
      const proof = proofs.at(-1);
      const state = proof.open.get(line.subtree);
      assert.ok(proof.open.delete(line.subtree));
      const scope = { cost, table, cuts: cutsOf(line.cuts ?? [], proof.level, table, true) };
      if (line.subtree === 0 && !("kept" in proof) && line.nodes[0][0] === "sum") walkSum(line.nodes, proof, scope);
      else walk(line.nodes, state, proof, scope);
      assert.equal(line.nodes.length, 0);
    }
  }
  assert.ok(claims.length > 0 && proofs.every(({ open }) => open.size === 0));

  const total = Number(sum(cost.filter((_, v) => root[v] === "free")));
  for (const claim of claims) {
    const { budget, target, status, lowerBound, upperBound } = claim;
    if (status === "infeasible") {
      const clique = claim.clique.map((label) => numberOf.get(label));
      const variables = problem === "edges" ? edgeRow(clique, 1, edgeOf).clique : clique;
      assert.ok(
        sum(clique.map((v) => weight[v])) > target && isClique(clique) && variables.every((v) => root[v] === "kept"),
      );
      continue;
    }
    assert.ok(status !== "optimal" || lowerBound === upperBound);
    const needed = target === undefined ? [lowerBound - 1, budget] : [target, lowerBound - 1];
    const isProven = (level: number, cost: number, kept?: number) =>
      proofs.some((each) => each.kept === kept && each.level >= level && each.budget >= Math.min(total, cost));
    assert.ok(lowerBound === 0 || isProven(needed[0], needed[1]));
    assert.ok((claim.essential ?? []).every((item) => isProven(upperBound, budget, variableOf(item))));
    if (upperBound === null) continue;
    const policy = claim.policy.map(variableOf);
    assert.ok(distinct(policy) && policy.every((v) => root[v] === "free"));
    const price = Number(sum(policy.map((v) => cost[v])));
    assert.ok(target === undefined ? price === claim.cost && price <= budget : price === upperBound);
    const left = [...near.keys()].filter((v) => problem === "edges" || !policy.includes(v));
    assert.ok(!passes(left, target ?? upperBound, (u, v) => problem !== "edges" || !policy.includes(edgeOf(u, v))));
  }
  return claims;
}
