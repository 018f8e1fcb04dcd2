import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const FOLDER = "io/report/generated";

/** Bundles the report's script, as a string that each page holds. */
export async function buildPage() {
  const options = { bundle: true, write: false, minify: true, target: "es2022", legalComments: "none" };
  const { outputFiles } = await build({ entryPoints: ["io/report/browser/main.ts"], ...options });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/script.ts`, `export const SCRIPT: string = ${JSON.stringify(outputFiles[0].text)};\n`);
}
