import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { INTERDICT, temporaryFolder } from "../support/cli.js";
import { childEnvironment } from "../support/environment.js";

/** A copy of the examples, where `interdict` is a command. */
function workplace() {
  const cwd = temporaryFolder();
  cpSync("examples", cwd, { recursive: true });
  writeFileSync(join(cwd, "interdict"), `#!/bin/sh\nexec "${process.execPath}" "${INTERDICT}" "$@"\n`, { mode: 0o755 });
  const env = childEnvironment({ PATH: `${cwd}${delimiter}${process.env.PATH}` });
  return { cwd, env, encoding: "utf8", stdio: "pipe" } as const;
}

function hasNetworkX(python: string): boolean {
  try {
    return execFileSync(python, ["-c", "import networkx"], { stdio: "pipe" }).length === 0;
  } catch {
    return false;
  }
}

test("the tutorial's commands print what it shows, and write the files that they name", () => {
  const place = workplace();
  const cwd = join(place.cwd, "fleet");
  const steps = [
    ...readFileSync("docs/tutorial.md", "utf8").matchAll(/```sh\n(interdict [^`]*)```(?:\n\n```text\n([^`]*)```)?/g),
  ];
  expect(steps.length).toBeGreaterThan(5);
  for (const [, command, shown = ""] of steps) {
    const printed = execFileSync("sh", ["-ec", `exec 2>&1\n${command}`], { ...place, cwd });
    for (const line of shown.split("\n")) expect(printed, command).toContain(line);
    for (const [, file] of command.matchAll(/--(?:report|export|certificate) (\S+)/g))
      expect(existsSync(join(cwd, file))).toBe(true);
  }
});

test("the NetworkX example gets a policy of the graph's own nodes", ({ skip }) => {
  const python = ["python3", "/usr/bin/python3"].find(hasNetworkX);
  if (!python && process.env.CI !== "true")
    skip("NetworkX was not found. Install it (apt-get install python3-networkx).");
  expect(execFileSync(python, ["from_networkx.py"], workplace())).toBe(
    "removed: [('cell', 0)]\nlargest clique left: 4 and by NetworkX: 4\n",
  );
});
