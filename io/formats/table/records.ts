import { finished } from "node:stream/promises";
import { CsvError, Parser } from "csv-parse";
import type { Lines } from "../input/lines.js";
import { LIMITS } from "../limits.js";
import type { Row, Separator } from "./cells.js";

const UNCLOSED = "a quote opens in this row and never closes.";
const STRAY = 'text follows a closing quote. Put quotes around the whole cell, and write a quote inside it as "".';

/** Gives all the remaining rows to `handle`, through csv-parse. Import this module only when it is needed. */
export async function readRecords(lines: Lines, separator: Separator, handle: (row: Row) => void): Promise<void> {
  const parser = new Parser({
    delimiter: separator,
    record_delimiter: ["\r\n", "\n", "\r"],
    max_record_size: LIMITS.itemBytes,
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
  });
  // Counting lines here is several times faster than having the parser describe each record.
  parser.on("data", (cells: string[]) => {
    const line = lines.line++;
    for (let i = 0; i < cells.length; i++) {
      lines.line += cells[i].match(/\r\n?|\n/g)?.length ?? 0;
      cells[i] = cells[i].trim();
    }
    try {
      if (!parser.destroyed) handle({ cells, line });
    } catch (error) {
      parser.destroy(error as Error);
    }
  });
  const outcome = finished(parser).catch((error: Error) => error);
  while (!parser.destroyed && (await lines.more())) {
    const block = lines.takeBlock();
    await new Promise((written) => parser.write(block, written));
  }
  parser.end();
  const error = await outcome;
  if (error instanceof CsvError)
    throw lines.fault(lines.line, /NOT_CLOSED|MAX_RECORD/.test(error.code) ? UNCLOSED : STRAY);
  if (error) throw error;
}
