import { grouped } from "../../../core/wording.js";
import { type Markup, markup } from "../markup.js";
import type { Person } from "./data.js";

/** A user's text, whose spaces are kept and whose direction cannot affect its neighbours. */
export function isolated(text: string): Markup {
  return markup`<bdi>${text}</bdi>`;
}

export function called([label, , , name]: Person): Markup {
  return name ? markup`${isolated(name)} <small>${isolated(label)}</small>` : isolated(label);
}

/** `total` counts those that are left out too. */
export function nameList(people: readonly Person[], total = people.length): Markup {
  const more = total > people.length && markup`<li class="more">and ${grouped(total - people.length)} more</li>`;
  return markup`<ul class="names">${people.map((person) => markup`<li>${called(person)}</li>`)}${more}</ul>`;
}
