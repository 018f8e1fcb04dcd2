import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { type Outcome, runCli, temporaryFile, temporaryFolder } from "../../support/cli.js";

const TRIANGLE = "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n";

function expectRefusal({ code, stdout, stderr }: Outcome, expectedCode: number, message: RegExp): void {
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(stderr.trim().split("\n").length, stderr).toBeLessThanOrEqual(2);
  expect({ code, stdout }).toEqual({ code: expectedCode, stdout: "" });
}

test.for([["solve", "-k", "1"], ["clique"], ["info"]])(
  "%s names a file that is missing",
  async ([command, ...flags]) => {
    expectRefusal(
      await runCli([command, join(temporaryFolder(), "absent.clq"), ...flags, "--json"]),
      2,
      /^interdict: .*absent\.clq/,
    );
  },
);

test("a folder is no graph", async () => {
  expectRefusal(await runCli(["solve", temporaryFolder(), "-k", "1"]), 2, /folder|directory/);
});

test.for([
  ["a broken line", "p edge 3 2\ne 1 2\ne 2 x\n", /broken\.clq.*3/],
  ["a vertex beyond those declared", "p edge 3 2\ne 1 2\ne 2 9\n", /broken\.clq.*3/],
  ["too few edges", "p edge 3 3\ne 1 2\n", /broken\.clq.*cut short/],
] as const)("a file with %s is refused with its name and the cause", async ([, content, message]) => {
  expectRefusal(await runCli(["solve", temporaryFile("broken.clq", content), "-k", "1", "--json"]), 2, message);
});

test.for([
  ["-k -1", /budget/i],
  ["-k abc", /budget/i],
  ["-k 1.5", /budget/i],
  ["-k -5%", /budget/i],
  ["-k ", /budget/i],
  ["--quiet", /budget/i],
  ["-k 1 --time-limit soon", /time.limit/i],
  ["-k 1 --time-limit -1", /time.limit/i],
  ["-k 1 --workers 0", /workers/],
  ["-k 1 --workers many", /workers/],
  ["-k 1 --seed x", /seed/],
  ["-k 1 --format nonsense", /nonsense/],
  ["-k 1 --no-such-flag", /no-such-flag/],
] as const)("solve with `%s` is bad usage", async ([flags, message]) => {
  expectRefusal(await runCli(["solve", "-", ...flags.split(" "), "--json"], { input: TRIANGLE }), 2, message);
});

test("a bad budget is refused without waiting for the graph", async () => {
  expectRefusal(await runCli(["solve", "-", "-k", "abc"], { input: null }), 2, /abc/);
});

test("an unknown command is bad usage", async () => {
  expectRefusal(await runCli(["slove"]), 2, /slove/);
});

test.for(["hangs up", "never answers"])("a server that %s gives exit code 3", async (manner) => {
  const server = createServer((socket) =>
    manner === "hangs up" ? socket.destroy() : socket.resume().on("error", () => {}),
  );
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const outcome = await runCli(["solve", "-", "-k", "1", "--nats", `nats://${address}`, "--json", "--quiet"], {
    input: TRIANGLE,
  });
  expectRefusal(outcome, 3, new RegExp(address));
});
