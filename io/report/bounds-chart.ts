import * as Plot from "@observablehq/plot";
import { grouped } from "../../core/wording.js";
import type { Improvement } from "../results.js";
import { COLOURS, chart, type Picture, type Size } from "./chart.js";

/** When a run lasts this many times longer than its start, a linear axis would hide the early improvements. */
const LOGARITHMIC_FROM = 40;
const MOST_DOTS = 60;
const LEAST_SECONDS = 0.001;

export interface BoundsAxes {
  readonly start: number;
  readonly end: number;
  /** The highest bound that the chart must have room for. */
  readonly top: number;
  readonly label: string | null;
}

export function axesFor(history: readonly Improvement[], seconds: number, label: string | null): BoundsAxes {
  const top = history.reduce((most, entry) => Math.max(most, entry.upperBound ?? entry.lowerBound), 1);
  const start = Math.max(LEAST_SECONDS, history[0]?.seconds ?? 0);
  return { start, end: Math.max(seconds, history.at(-1)?.seconds ?? 0, start + LEAST_SECONDS), top, label };
}

function whole(value: number): string {
  return Number.isInteger(value) ? grouped(value) : "";
}

/** Both bounds of one goal as steps, with the gap between them shaded. `history` must not be empty. */
export function boundsChart(history: readonly Improvement[], axes: BoundsAxes, size: Size): Picture {
  const { start, end, top, label } = axes;
  const last = { ...history[history.length - 1], seconds: end };
  const steps = [...history, last];
  const x = ({ seconds }: Improvement): number => Math.max(start, seconds);
  const logarithmic = end > LOGARITHMIC_FROM * start;
  const closed = last.lowerBound === last.upperBound;
  const room = 14 + 7 * grouped(top).length;
  const bound = (y: "lowerBound" | "upperBound", colour: string, shift: number): Plot.Markish[] => {
    const moves = history.filter((entry, i) => entry[y] !== history[i - 1]?.[y]);
    const dashes = y === "lowerBound" ? "5 3" : undefined;
    const place = { x, y, dx: 7, textAnchor: "start", dy: closed ? 0 : shift } as const;
    const labelled = last[y] !== null && !(closed && y === "lowerBound");
    return [
      Plot.line(steps, { x, y, curve: "step-after", stroke: colour, strokeWidth: 2, strokeDasharray: dashes }),
      moves.length <= MOST_DOTS ? Plot.dot(moves, { x, y, fill: colour, r: 3 }) : null,
      labelled ? Plot.text([last], { ...place, text: () => grouped(last[y] ?? 0), fontWeight: 700 }) : null,
    ];
  };
  const ticks = Math.min(top, Math.max(3, Math.round(size.height / 50)));
  return chart({
    ...size,
    marginTop: label ? 32 : 12,
    marginBottom: label ? 42 : 24,
    marginLeft: room,
    marginRight: room,
    x: {
      type: logarithmic ? "log" : "linear",
      domain: [start, end],
      ticks: Math.max(3, Math.round(size.width / 110)),
      tickFormat: logarithmic ? "~r" : undefined,
      label: label && `Seconds${logarithmic ? ", logarithmic" : ""}`,
      labelArrow: "none",
    },
    y: { domain: [0, top], nice: ticks, ticks, tickFormat: whole, tickSize: 0, grid: true, label, labelArrow: "none" },
    marks: [
      Plot.areaY(steps, { x, y1: "lowerBound", y2: "upperBound", curve: "step-after", fillOpacity: 0.07 }),
      bound("lowerBound", COLOURS.lower, 6),
      bound("upperBound", COLOURS.upper, -6),
    ],
  });
}
