import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Settings, Verdict } from "./suite.js";

export const FOLDER = fileURLToPath(new URL("results", import.meta.url));

type Saved = Verdict & Settings & { readonly date: string };

/** The latest verdict on each row of a suite, kept in bench/results/. */
export class Results {
  private readonly path: string;
  private readonly rows: Record<string, Saved>;

  constructor(suite: string) {
    this.path = join(FOLDER, `${suite}.json`);
    this.rows = existsSync(this.path) ? JSON.parse(readFileSync(this.path, "utf8")) : {};
  }

  /** A row counts as finished only under the same settings, and never with a wrong answer. */
  finished(name: string, settings: Settings): Verdict | undefined {
    const saved: Saved | undefined = this.rows[name];
    return saved?.wrong.length === 0 && saved.timeLimit === settings.timeLimit && saved.repeat === settings.repeat
      ? saved
      : undefined;
  }

  save(name: string, { timeLimit, repeat }: Settings, verdict: Verdict): void {
    this.rows[name] = { ...verdict, timeLimit, repeat, date: new Date().toISOString() };
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(`${this.path}.new`, JSON.stringify(this.rows, null, 2));
    renameSync(`${this.path}.new`, this.path);
  }
}
