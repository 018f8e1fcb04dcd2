import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../../app/index.js";
import { INTERDICT } from "../../support/cli.js";
import { listAnswers, listCluster, listCommands, ROOT, typeErrors } from "./listing.js";
import { released } from "./runs.js";

const RELEASED = JSON.parse(readFileSync(released("interface.json"), "utf8"));

function lostFrom(facts: string[], present: string[]): string[] {
  expect(facts.length).toBeGreaterThan(0);
  return facts.filter((fact) => !present.includes(fact));
}

test("every released command, flag, choice and environment variable is still there", async () => {
  expect(lostFrom(RELEASED.commands, await listCommands(INTERDICT))).toEqual([]);
});

test("the library still exports every released function and class", () => {
  expect(lostFrom(RELEASED.exports, Object.keys(library))).toEqual([]);
});

test("a program that names every released type, option, field, role and finder still compiles", async () => {
  expect(await typeErrors(join(ROOT, "app/index.ts"))).toBe("");
});

test("the commands exit with the released codes, and their JSON has the released fields and types", async () => {
  expect(lostFrom(RELEASED.answers, await listAnswers(INTERDICT))).toEqual([]);
});

test("a cluster shows the released metrics and status, and its processes exit with the released codes", async () => {
  expect(lostFrom(RELEASED.cluster, await listCluster(INTERDICT))).toEqual([]);
});
