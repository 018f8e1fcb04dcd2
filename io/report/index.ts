export { curveFile } from "./curve-chart.js";
export { reportPage } from "./page.js";
