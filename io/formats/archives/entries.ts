import { quoted } from "../../../core/wording.js";
import { fileFault, unreadFormat } from "../input/faults.js";

const HIDDEN = /(?:^|\/)(?:__MACOSX\/|\.[^./])|\/$/;
const WORKBOOK = /^(?:xl\/workbook\.\w+|content\.xml)$/;
const PROSE = /^(?:read_?me|licen[cs]e|citation|copying|notice|changelog)\b|\.(?:html?|md|pdf|png|jpe?g|docx?|bib)$/i;
/** Names that say "this is the graph", where other files of the archive hold attributes. */
const GRAPH =
  /^out\.|edge|link|\.(?:mtx|clq|col|b|dimacs|graph|metis|net|paj|graphml|gexf|gml|adjlist)(?:\.gz|\.bz2)?$/i;

const NAMES_SHOWN = 8;

function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function listed(paths: readonly string[]): string {
  return `${paths.slice(0, NAMES_SHOWN).map(quoted).join(", ")}${paths.length > NAMES_SHOWN ? " and more" : ""}`;
}

/** Which of an archive's files to read: the one that is `wanted`, or else the only one that can be the graph. */
export function chooseEntry(name: string, paths: readonly string[], wanted: string | undefined): string {
  if (paths.some((path) => WORKBOOK.test(path))) throw unreadFormat(name, "a workbook", "Save the sheet as CSV.");
  const files = paths.filter((path) => !HIDDEN.test(path));
  if (files.length === 0) throw fileFault(name, "is an empty archive.");
  if (wanted !== undefined) {
    const exact = files.filter((path) => path === wanted);
    const found = exact.length > 0 ? exact : files.filter((path) => baseName(path) === wanted);
    if (found.length === 1) return found[0];
    throw fileFault(name, `has no single file named ${quoted(wanted)}. It holds ${listed(files)}.`);
  }
  const data = files.filter((path) => !PROSE.test(baseName(path)));
  const graphs = data.length === 1 ? data : data.filter((path) => GRAPH.test(baseName(path)));
  if (graphs.length === 1) return graphs[0];
  const candidates = [graphs, data, files].find((group) => group.length > 0) ?? files;
  throw fileFault(name, `holds ${listed(candidates)}. Say which is the graph with --entry NAME.`);
}
