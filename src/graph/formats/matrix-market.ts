import {
  addDeclaredVertices,
  countFault,
  type Declared,
  declare,
  endsOf,
  fieldsOf,
  isWhole,
  VALUES_IGNORED,
} from "./declared.js";
import { fileFault, unreadFormat } from "./input/faults.js";
import type { Lines } from "./input/lines.js";
import type { Outcome, Reading } from "./reader.js";
import { indexRows, scanPairs } from "./scan.js";
import { quoted } from "./wording.js";

/** A complex entry has two values. */
const MOST_VALUES = 2;

function isComment(text: string): boolean {
  return /^[%#]/.test(text);
}

async function readHeader({ lines, notes }: Reading): Promise<Declared> {
  let banner = "";
  const line = await lines.takeFirst((text) => {
    if (banner === "" && /^%+\s*MatrixMarket/i.test(text)) banner = text.toLowerCase();
    return isComment(text);
  });
  if (/\barray\b/.test(banner)) throw unreadFormat(lines.name, "a dense Matrix Market array");
  if (/\b(?:real|double|integer|complex)\b/.test(banner)) notes.push(VALUES_IGNORED);
  if (!line) throw fileFault(lines.name, 'ends before the line "ROWS COLUMNS ENTRIES". The file may be cut short.');
  const advice = banner === "" ? " If this line is an edge, pass --format edgelist." : "";
  const fields = fieldsOf(line.text);
  if (fields.length !== 3 || !fields.every(isWhole)) {
    throw lines.fault(line.number, `expected "ROWS COLUMNS ENTRIES" but found ${quoted(line.text)}.${advice}`);
  }
  const declared = declare(lines, line.number, fields[0], fields[2]);
  if (Number(fields[1]) !== declared.vertices) {
    const cause = `the matrix is not square (${declared.vertices} by ${Number(fields[1])})`;
    throw lines.fault(line.number, `${cause}, so its rows and columns are not the same vertices.${advice}`);
  }
  return declared;
}

function bothBasesFault(lines: Lines, declared: Declared, zeroLine: number, lastLine: number): Error {
  const cause = `vertex 0 (line ${zeroLine}) and vertex ${declared.vertices} (line ${lastLine}) both appear`;
  return lines.fault(Math.max(zeroLine, lastLine), `${cause}, which is one more than line ${declared.line} declares.`);
}

/** Matrix Market coordinates: a square matrix whose entries are the edges. */
export async function readMatrixMarket(reading: Reading): Promise<Outcome> {
  const { lines, builder, notes } = reading;
  const declared = await readHeader(reading);
  // The scanner stops at the first 0 and the first n, which tell whether the file counts from 0 or from 1.
  const shape = indexRows("", MOST_VALUES, 1, declared.vertices - 1);
  let zeroLine = 0;
  let lastLine = 0;
  await lines.drain(
    () => scanPairs(lines, shape, builder),
    (line) => {
      if (isComment(line.text)) return;
      const fields = fieldsOf(line.text);
      if (fields.length > 2 + MOST_VALUES) {
        throw lines.fault(line.number, `expected "ROW COLUMN VALUE" but found ${quoted(line.text)}.`);
      }
      const [u, v] = endsOf(lines, line, fields, declared, 0);
      if (u === 0 || v === 0) {
        zeroLine ||= line.number;
        shape.lowest = 0;
      }
      if (u === declared.vertices || v === declared.vertices) {
        lastLine ||= line.number;
        shape.highest = declared.vertices;
      }
      if (zeroLine > 0 && lastLine > 0) throw bothBasesFault(lines, declared, zeroLine, lastLine);
      builder.addIds(u, v);
    },
  );
  if (builder.rows !== declared.edges) throw countFault(lines, declared, builder.rows);
  if (zeroLine > 0) notes.push(`Index 0 appears and ${declared.vertices} does not, so the vertices count from 0.`);
  addDeclaredVertices(reading, declared, zeroLine > 0 ? 0 : 1);
  return {};
}
