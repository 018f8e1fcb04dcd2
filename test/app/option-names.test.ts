import { expect, test } from "vitest";
import { InputError, solve } from "../../app/index.js";
import { completeGraph } from "../support/graphs.js";

const run = (options: object) => solve(completeGraph(3), { budget: 1, workers: 1, onWarning: () => {}, ...options });

test.each([
  ["protected", "protect"],
  ["cost", "costs"],
  ["time_limit", "timeLimit"],
  ["minweight", "minWeight"],
])("the option %s is refused as a near miss of %s", async (given, meant) => {
  await expect(run({ [given]: [0] })).rejects.toEqual(
    new InputError(`solve has no option "${given}". Did you mean "${meant}"?`),
  );
});

test("an unknown option, or one of another function, earns a warning", async () => {
  expect((await run({ colour: "red", target: 2, nothing: undefined })).warnings).toEqual([
    'solve has no option "colour", and ignores it.',
    'The option "target" has no effect on solve.',
  ]);
});
