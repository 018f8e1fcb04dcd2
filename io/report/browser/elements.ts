import { type Content, markup } from "../markup.js";

export function byId<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** A page that lacks the element is left as it is. */
export function fill(id: string, content: Content): void {
  const element = document.getElementById(id);
  if (element) element.innerHTML = markup`${content}`.source;
}
