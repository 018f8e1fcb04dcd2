import { type Content, type Markup, markup } from "../markup.js";

/** The widths of the page's column, for which pictures are drawn. */
export const WIDE = 820;
export const NARROW = 330;

export function section(id: string, heading: string, lead: Content, ...body: Content[]): Markup {
  return markup`<section id="${id}" aria-labelledby="${id}-heading">
    <h2 id="${id}-heading">${heading}</h2>
    <p class="lead">${lead}</p>
    ${body}
    </section>`;
}

/** A table too wide for a phone scrolls by itself, and a keyboard can reach it to do so. */
export function scrolling(name: string, content: Markup): Markup {
  return markup`<div class="scroll" role="group" aria-label="${name}" tabindex="0">${content}</div>`;
}

export function table(
  name: string,
  headings: readonly string[],
  rows: readonly (readonly Content[])[],
  kind = "figures",
): Markup {
  const head = headings.map((heading) => markup`<th scope="col">${heading}</th>`);
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return scrolling(name, markup`<table class="${kind}"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`);
}
