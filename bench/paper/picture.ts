import * as Plot from "@observablehq/plot";
import { chart } from "../../io/report/chart.js";
import { markup } from "../../io/report/markup.js";

const SIZE = { width: 820, height: 420 };

export interface Line {
  readonly name: string;
  readonly points: readonly { readonly x: number; readonly y: number; readonly open?: boolean }[];
}

/** Lines from 0 to 1 over a logarithmic axis, as an SVG file. An open point is hollow. */
export function linesPicture(
  title: string,
  axes: { x: string; y: string },
  lines: readonly Line[],
  steps = false,
): string {
  const data = lines.flatMap(({ name, points }) => points.map((point) => ({ ...point, name })));
  const names = lines.map(({ name }) => name);
  const place = { x: "x", y: "y", stroke: "name" };
  const legend = {
    frameAnchor: "right",
    textAnchor: "start",
    dx: 14,
    y: (_: string, i: number) => 1 - i / 16,
  } as const;
  const { content } = chart({
    ...SIZE,
    marginTop: 44,
    marginLeft: 56,
    marginBottom: 44,
    marginRight: 170,
    x: { type: "log", label: axes.x, labelAnchor: "center", labelArrow: "none", tickFormat: "~r" },
    y: { domain: [0, 1], grid: true, label: axes.y, labelAnchor: "center", labelArrow: "none" },
    color: { domain: names, scheme: "category10" },
    marks: [
      Plot.line(data, { ...place, strokeWidth: 2, curve: steps ? "step-after" : "linear" }),
      Plot.dot(
        data.filter(({ open }) => open),
        { ...place, fill: "#fff" },
      ),
      Plot.text(names, { ...legend, fill: (name) => name, fontWeight: 700 }),
    ],
  });
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${SIZE.width} ${SIZE.height}" role="img" color="#1c2430"
    font-family="system-ui, Helvetica, Arial, sans-serif"><title>${title}</title><rect width="100%" height="100%" fill="#fff"/>
    ${content}<text x="${SIZE.width / 2}" y="22" text-anchor="middle" font-size="15" font-weight="700">${title}</text></svg>`
    .source;
}
