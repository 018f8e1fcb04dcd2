import { expect, test } from "vitest";
import { ClusterError, solve } from "../../../app/index.js";
import { PROTOCOL } from "../../../proto/index.js";
import { startCli } from "../../support/cli.js";
import { startNodeProcess, until } from "../../support/cluster.js";
import { completeGraph } from "../../support/graphs.js";
import { observe, recordingLog, scriptedNode, TestRun, testServer } from "./support.js";

/** Keeps a key alive as a process of that version does, in a bucket whose changes the server repeats. */
async function peerOfVersion(url: string, version: number, key: string) {
  const { client } = await observe(url);
  const bucket = `interdict-v${version}-live`;
  const republish = { src: `$KV.${bucket}.>`, dest: `interdict.v${version}.live.>` };
  const live = await client.jetstream().views.kv(bucket, { ttl: 5000, republish });
  return {
    announce: () => live.put(key, JSON.stringify({ workers: 1, host: "elsewhere", pid: 7 })),
    withdraw: () => live.delete(key),
  };
}

const warningsIn = (lines: { msg: string }[]) => lines.filter(({ msg }) => /protocol version/.test(msg));

test("a coordinator that waits for nodes says that those of an earlier release are of no use to it", async () => {
  const { url } = await testServer();
  const node = await peerOfVersion(url, PROTOCOL - 1, "node.separator.a");
  const coordinator = startCli(["solve", "examples/harbour.csv", "-k", "1", "--nats", url]);
  await coordinator.waitFor(/No separator node is alive/);
  await node.announce();
  await coordinator.waitFor(/protocol version/);
  coordinator.child.kill("SIGINT");
  expect((await coordinator.finished).stderr).toMatch(
    new RegExp(`a node of an earlier release .* ${PROTOCOL - 1}, not ${PROTOCOL}\\. Run the same release.*elsewhere`),
  );
});

test("a node says that it cannot serve a coordinator of a later release", async () => {
  const { url } = await testServer();
  const coordinator = await peerOfVersion(url, PROTOCOL + 1, "run.0123456789abcdef");
  const node = await startNodeProcess("heuristic", url);
  await coordinator.announce();
  await until(() => warningsIn(node.log).length > 0).finally(() => node.kill());
  const msg = expect.stringMatching(`a coordinator of a later release .* ${PROTOCOL + 1}, not ${PROTOCOL}`);
  expect(warningsIn(node.log)).toMatchObject([{ level: 40, msg, peerHost: "elsewhere", peerPid: 7 }]);
});

test("each other version is mentioned once, and neither one's own nor a peer that is leaving", async () => {
  const { url } = await testServer();
  const log = recordingLog();
  await scriptedNode(url, () => {}, { log });
  await TestRun.open(url);
  const [leaving, second, third] = await Promise.all([1, 2, 3].map((n) => peerOfVersion(url, PROTOCOL + n, "run.a")));
  for (const act of [leaving.withdraw, second.announce, second.announce, third.announce]) await act();
  await until(() => log.lines.some(({ msg }) => msg.includes(`is ${PROTOCOL + 3},`)));
  expect(warningsIn(log.lines).map(({ msg }) => Number(/is (\d+),/.exec(msg)[1]))).toEqual([
    PROTOCOL + 2,
    PROTOCOL + 3,
  ]);
});

test("a server whose permissions are those of an earlier release is refused with the remedy", async () => {
  const user = `{ user: me, password: mine, permissions: { subscribe: "interdict.v${PROTOCOL - 1}.>" } }`;
  const { url } = await testServer({ config: `authorization { users: [${user}] }` });
  const options = { budget: 1, nats: url, natsUser: "me", natsPassword: "mine" };
  const error = await solve(completeGraph(3), options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ClusterError);
  expect(error.message).toContain(
    `this release's deploy/nats.conf gives a coordinator, for protocol version ${PROTOCOL}`,
  );
});
