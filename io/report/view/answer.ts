import { type Markup, markup } from "../markup.js";
import type { PageData, View } from "./data.js";
import { nameList } from "./names.js";

const FIRST_NAMES = 10;
const GLOSSES = {
  edges: " An edge is a link between two.",
  weights: " A clique weighs as much as its members together.",
};

/** The first screen: who is removed, what that achieves, and whether it is proven. */
export function answerOf({ people, problem }: PageData, { statement, removals, size }: View): Markup {
  const { badge, isProven, headline, verdict, facts } = statement;
  const first = removals.slice(0, FIRST_NAMES).map(([person]) => people[person]);
  return markup`<h1>${headline}</h1>
    ${size > 0 && markup`<div class="who"><b>Removed:</b> ${nameList(first, size)}</div>`}
    <p class="verdict"><span class="status${isProven && " proven"}">${badge}</span> ${verdict}</p>
    <p class="note">A clique is a group in which everyone is linked to everyone else. A vertex is one person or thing.${problem && GLOSSES[problem]}</p>
    <dl class="facts">${facts.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}
