import { expect, onTestFinished, test, vi } from "vitest";
import { loadHighs } from "../../../core/lp/highs.js";
import { Tree } from "../../../core/tree/tree.js";
import { cycleGraph } from "../../support/graphs.js";
import { checkerOf } from "../certificate/support.js";
import { ordered, unitCosts, workspaceOf } from "../kernel/support.js";

/** A tree on the real HiGHS, whose `run` throws whenever `fails` says so of its model's solver being warm. */
async function exploreDespite(fails: (isWarm: boolean) => boolean) {
  const highs = await loadHighs();
  const create = highs.createModel.bind(highs);
  const spy = vi.spyOn(highs, "createModel").mockImplementation((...given) => {
    const model = create(...given);
    const [run, clearSolver] = [model.run.bind(model), model.clearSolver.bind(model)];
    let isWarm = false;
    model.clearSolver = () => {
      isWarm = false;
      return clearSolver();
    };
    model.run = (callbacks) => {
      if (fails(isWarm)) throw new Error("HiGHS failed");
      isWarm = true;
      return run(callbacks);
    };
    return model;
  });
  onTestFinished(() => spy.mockRestore());
  const graph = ordered(cycleGraph(9));
  const tree = new Tree(workspaceOf(graph));
  onTestFinished(() => tree.dispose());
  tree.setLevel(1);
  await tree.useHighs();
  const question = { level: 1, budget: 4 };
  const { piece } = await tree.explore(0, [], question, { shouldStop: () => false, shouldPause: () => false });
  return checkerOf(graph, unitCosts(graph)).check(piece, [], question);
}

test("an error that HiGHS throws from a warm start is tried again cold", async () => {
  let thrown = 0;
  expect(await exploreDespite((isWarm) => isWarm && ++thrown > 0)).toEqual([]);
  expect(thrown).toBeGreaterThan(0);
});

test("one that it throws from a cold start too is passed on", async () => {
  await expect(exploreDespite(() => true)).rejects.toThrow("HiGHS failed");
});
