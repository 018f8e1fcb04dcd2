import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Settings, Verdict } from "./suite.js";

const FOLDER = fileURLToPath(new URL("results", import.meta.url));

/** A path in bench/results/, which git ignores. */
export function resultPath(name: string): string {
  mkdirSync(FOLDER, { recursive: true });
  return join(FOLDER, name);
}

type Saved = Verdict & { readonly settings: string; readonly date: string };

/** The latest verdict on each row of a suite. */
export class Results {
  private readonly path: string;
  private readonly settings: string;
  private readonly rows: Record<string, Saved>;

  constructor(suite: string, { timeLimit, openLimit, repeat }: Settings) {
    this.path = resultPath(`${suite}.json`);
    this.settings = JSON.stringify({ timeLimit, openLimit, repeat });
    this.rows = existsSync(this.path) ? JSON.parse(readFileSync(this.path, "utf8")) : {};
  }

  /** A row counts as finished only under the same settings, and never with a wrong answer. */
  finished(name: string): Verdict | undefined {
    const saved: Saved | undefined = this.rows[name];
    return saved?.wrong.length === 0 && saved.settings === this.settings ? saved : undefined;
  }

  save(name: string, verdict: Verdict): void {
    this.rows[name] = { ...verdict, settings: this.settings, date: new Date().toISOString() };
    writeFileSync(`${this.path}.new`, JSON.stringify(this.rows, null, 2));
    renameSync(`${this.path}.new`, this.path);
  }
}
