import { expect, test } from "vitest";
import { GraphBuilder } from "../../../io/builder.js";
import { scanBareRows } from "../../../io/formats/bare-rows.js";
import { randomSource, range } from "../../support/graphs.js";

function scan(bytes: Buffer, shape, builder = new GraphBuilder()) {
  const ids: number[] = [];
  builder.addManyIds = (pairs) => void ids.push(...pairs);
  const lines = { bytes, at: 0, line: 0 };
  scanBareRows(lines as never, shape, builder);
  return { ids, at: lines.at, line: lines.line };
}

test("the scan takes exactly the leading rows that a regular expression takes", () => {
  const random = randomSource(5);
  const below = (count: number) => Math.floor(random() * count);
  const pick = (items) => items[below(items.length)];
  const digits = (count: number) => range(count).reduce((text, i) => text + (i === 0 ? 1 + below(9) : below(10)), "");
  const odd = () => pick(["0", "07", "", "-1", digits(10), digits(17), digits(below(9)) + pick([..."/:\xb0\xff\0"])]);
  const field = () => (random() < 0.04 ? odd() : digits(1 + below(9)));
  const builder = new GraphBuilder();
  let taken = 0;
  for (const _ of range(2500)) {
    const separator = pick([" ", ",", "\t"]);
    const between = () => (random() < 0.05 ? pick([" ", "\t", ",", "  "]) : separator);
    const tag = pick(["", "", "e "]);
    const start = () => (random() < 0.05 ? pick(["", "e ", "e", "a ", "e\t", "ee "]) : tag);
    const line = () => start() + field() + between() + field() + pick(["\n", "\r\n", "\r"]);
    const text = range(below(12)).map(line).join("");
    const [lowest, highest] = [below(2), pick([-1, 900_000_000, 2 ** 31 - 1, Infinity])];
    const number = "(0|[1-9]\\d{0,8})";
    const row = new RegExp(`${tag}${number}[${separator === " " ? " \t" : separator}]${number}(?:\r\n|\r|\n)`, "gy");
    const wanted = { ids: [] as number[], at: 0, line: 0 };
    for (const [whole, ...ends] of text.matchAll(row)) {
      if (ends.some((end) => +end < lowest || +end > highest)) break;
      wanted.ids.push(...ends.map(Number));
      wanted.at += whole.length;
      wanted.line++;
    }
    const shape = { tag: tag.charCodeAt(0) || 0, separator: separator.charCodeAt(0), lowest, highest };
    expect(scan(Buffer.from(text, "latin1"), shape, builder), JSON.stringify(text)).toEqual(wanted);
    taken += wanted.line;
  }
  expect(taken).toBeGreaterThan(3000);
});

test.for([4095, 4096, 4097, 8192])("%i rows are all taken, whether or not they fill the last batch", (rows) => {
  const bytes = Buffer.from(range(rows).reduce((text, i) => `${text}${2 * i} ${2 * i + 1}\n`, ""));
  const shape = { tag: 0, separator: 32, lowest: 0, highest: Infinity };
  expect(scan(bytes, shape)).toEqual({ ids: range(2 * rows), at: bytes.length, line: rows });
});
