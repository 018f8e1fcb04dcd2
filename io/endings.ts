import { InputError } from "../core/errors.js";
import { printable } from "../core/wording.js";

/** Endings that promise a format, and that some program would open the file by. */
const FORMATS =
  /^(?:html?|svg|pdf|png|jpe?g|gif|webp|eps|docx?|xlsx?|ods|csv|tsv|json|graphml|gexf|gml|net|dot|mtx|md|zip|gz|bz2)$/;

/** For each option that names an output: what it writes, and the endings that suit that. */
const OUTPUTS = {
  report: ["HTML", ["html", "htm"]],
  plot: ["SVG", ["svg"]],
  export: ["CSV, GraphML or GEXF", ["csv", "graphml", "gexf"]],
  certificate: ["a certificate", ["cert", "json"]],
  output: ["a prepared graph", ["graph", "prepared"]],
  generated: ["DIMACS", ["clq"]],
} as const;

export type OutputPaths = { readonly [Option in keyof typeof OUTPUTS]?: string };

export function endingOf(path: string): string {
  return /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? "";
}

/** A file whose name promises another format would not open. An export goes by its ending, and so must have one. */
export function checkEndings(paths: OutputPaths): void {
  for (const [option, [what, endings]] of Object.entries(OUTPUTS)) {
    const path = paths[option as keyof OutputPaths];
    if (typeof path !== "string" || endings.some((ending) => ending === endingOf(path))) continue;
    if (option !== "export" && !FORMATS.test(endingOf(path))) continue;
    const wanted = option === "export" ? ".csv, .graphml or .gexf" : `.${endings[0]}`;
    const other =
      option === "report" && OUTPUTS.export[1].some((ending) => ending === endingOf(path))
        ? " For that format, use --export."
        : "";
    throw new InputError(
      `--${option === "generated" ? "output" : option} writes ${what}, so give ${printable(path)} the ending ${wanted}.${other}`,
    );
  }
}
