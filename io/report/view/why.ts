import { counted, grouped } from "../../../core/wording.js";
import { type Content, type Markup, markup } from "../markup.js";
import { atLeast, nameOf, type PageData, type Removal, type View } from "./data.js";
import { isolated, nameList } from "./names.js";
import { attributeOf, justAbove, type Row } from "./table.js";

function groupsOf({ people, problem }: PageData, { level }: View, [place, , count, ...groups]: Removal): Content {
  const who = isolated(nameOf(people[place]));
  if (count === 0)
    return markup`<p>If ${who} stayed, no group would pass ${grouped(level)}. This removal is not needed for that.</p>`;
  const unlisted = markup`<p>To see one, give <code>interdict evaluate</code> the policy without ${who}.</p>`;
  if (count === -1)
    return markup`<p>The groups that ${who} would keep together were not counted, as that would take too long.</p>${unlisted}`;
  const some =
    groups.length > 0 &&
    groups.length < atLeast(count) &&
    ` Here ${groups.length > 1 ? `are ${groups.length}` : "is one"}.`;
  const number = `${count < 0 ? "at least " : ""}${counted(atLeast(count), "group")} ${justAbove(problem, level)}`;
  const lists = groups.map((group) => markup`<li>${nameList(group.map((member) => people[member]))}</li>`);
  return markup`<p>If ${who} stayed, ${number} would be left.${some}</p>${groups.length > 0 ? markup`<ol>${lists}</ol>` : unlisted}`;
}

/** What a chosen row opens to. */
export function whyOf(data: PageData, view: View, { place, person, fate, removal }: Row): Markup {
  const kept = markup`<p>${isolated(nameOf(person))} is ${fate === "protected" ? "protected, and may not be" : "not"} removed.</p>`;
  const facts = data.attributes.map(
    (heading, i) =>
      attributeOf(person, i) && markup`<dt>${isolated(heading)}</dt><dd>${isolated(attributeOf(person, i))}</dd>`,
  );
  const remark = data.remarks[place] && markup`<p>${data.remarks[place]}</p>`;
  return markup`${removal ? groupsOf(data, view, removal) : kept}${remark}${facts.some(Boolean) && markup`<dl class="about">${facts}</dl>`}`;
}
