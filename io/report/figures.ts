import { counted, grouped } from "../../core/wording.js";

export function vertices(count: number): string {
  return counted(count, "vertex", "vertices");
}

/** Rounding never turns some into none, or most into all. */
export function percentage(part: number, whole: number): string {
  if (part <= 0 || whole === 0) return "0%";
  if (part >= whole) return "100%";
  const value = (100 * part) / whole;
  if (value < 0.01) return "<0.01%";
  return value > 99.9 ? ">99.9%" : `${Number(value.toFixed(value < 1 ? 2 : 1))}%`;
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  return seconds < 6000 ? `${(seconds / 60).toFixed(1)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function span(lower: number, upper: number): string {
  return lower === upper ? grouped(lower) : `${grouped(lower)} to ${grouped(upper)}`;
}

/** A note may start with a file's path, whose folders are no business of whoever is sent the page. */
export function withoutFolders(note: string): string {
  return note.replace(/^[^"]*[\\/](?=[^\\/"]+(?::| names no| is the result))/, "");
}
