// The page's script. The page reads well without it.

import { answerOf } from "../view/answer.js";
import type { PageData } from "../view/data.js";
import { figureOf } from "../view/figure.js";
import { byId, fill } from "./elements.js";
import { PeopleTable } from "./people-table.js";

const data: PageData = JSON.parse(byId("data").textContent);
const table = document.getElementById("people") && new PeopleTable(data);
const choice = document.querySelector<HTMLSelectElement>("#point");

/** The address holds the chosen budget, so that Back, a reload and a link all show what they should. */
function showChosen(): void {
  const view = data.views.find(({ key }) => location.hash === `#budget=${key}`) ?? data.views[data.views.length - 1];
  table?.show(view);
  if (!choice) return;
  choice.value = view.key;
  fill("answer", answerOf(data, view));
  fill("figure", figureOf(data, view));
}

choice?.addEventListener("change", () => {
  location.hash = `budget=${choice.value}`;
  showChosen();
});
for (const event of ["hashchange", "pageshow"]) addEventListener(event, showChosen);
for (const control of document.querySelectorAll<HTMLElement>(".controls")) control.hidden = false;
showChosen();
