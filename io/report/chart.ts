import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { Markup, markup } from "./markup.js";

/** Each stands out from the light page and from the dark one, and from the other for a colour-blind reader. */
export const COLOURS = { upper: "#d9572b", lower: "#2f7fd0" };

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Picture {
  /** What an `svg` element is to hold. */
  readonly content: Markup;
  readonly height: number;
}

/** Draws a chart. Its options must hold no text of the user's. */
export function chart(options: Plot.PlotOptions & Size): Picture {
  const svg = Plot.plot({ ...options, document: parseHTML("<html></html>").document });
  // A style element would break the page's security policy, and Plot's labels are not allowed on plain groups.
  svg.querySelector("style")?.remove();
  for (const element of svg.querySelectorAll("[aria-label]")) element.removeAttribute("aria-label");
  const content = markup`<g fill="currentColor" font-size="12" text-anchor="middle">${new Markup(svg.innerHTML)}</g>`;
  return { content, height: options.height };
}

/** A picture for wide screens and one for phones, since text that shrinks with its picture cannot be read. */
export function responsive(
  description: string,
  sizes: { readonly wide: Size; readonly narrow: Size },
  draw: (size: Size) => Picture,
): Markup[] {
  return Object.entries(sizes).map(([name, size]) => {
    const { content, height } = draw(size);
    return markup`<svg class="${name}" viewBox="0 0 ${size.width} ${height}" role="img" aria-label="${description}">${content}</svg>`;
  });
}
