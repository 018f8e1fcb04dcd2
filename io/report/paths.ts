import { InputError } from "../../core/errors.js";
import { printable } from "../../core/wording.js";

const OTHER_FORMATS = /\.(pdf|png|jpe?g|gif|webp|eps|docx|xlsx|csv|json)$/i;

export interface ReportPaths {
  readonly report?: string;
  readonly plot?: string;
}

/** A file whose name promises another format would not open. */
export function checkReportNames({ report, plot }: ReportPaths): void {
  const outputs = [
    ["--report", report, "html"],
    ["--plot", plot, "svg"],
  ] as const;
  for (const [flag, path, format] of outputs) {
    if (typeof path !== "string" || !OTHER_FORMATS.test(path)) continue;
    throw new InputError(`${flag} writes ${format.toUpperCase()}, so give ${printable(path)} the ending .${format}.`);
  }
}
