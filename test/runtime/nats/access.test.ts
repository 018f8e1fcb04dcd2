import { readFileSync, writeFileSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { InputError } from "../../../core/errors.js";
import { readSettings } from "../../../runtime/nats/settings.js";
import { type Outcome, runCli, temporaryFile } from "../../support/cli.js";
import { startNodeProcess } from "../../support/cluster.js";
import { completeGraph, dimacsText } from "../../support/graphs.js";
import { freePorts, until } from "../../support/nats-server.js";
import { certificateAuthority, operatorSetup } from "./credentials.js";
import { testServer } from "./support.js";

const SECRET = "s3cret-Xy9";
const WRONG = "wr0ng-Qz7";

const solveArgs = (url: string) => [
  "solve",
  temporaryFile("k5.clq", dimacsText(completeGraph(5))),
  "-k",
  "2",
  "--nats",
  url,
];

interface Login {
  readonly args?: string[];
  readonly env?: Record<string, string>;
}

/** A node, a named run and `status` all get in, and none of them shows the secret. */
async function expectEntry(url: string, { args = [], env }: Login, secret: string) {
  const node = await startNodeProcess("separator", url, { args: [...args, "--log-level", "debug"], env });
  onTestFinished(() => void node.kill());
  const solved = await runCli([...solveArgs(url), "--run", "r", "--json", ...args], { env });
  expect(solved).toMatchObject({ code: 0 });
  expect(JSON.parse(solved.stdout)).toMatchObject({ status: "optimal", upperBound: 3 });
  const status = await runCli(["status", "--nats", url, "--run", "r", "--json", ...args], { env });
  expect(JSON.parse(status.stdout).result.upperBound).toBe(3);
  expect(await node.kill("SIGTERM")).toBe(0);
  expect(JSON.stringify([solved, status, node.log])).not.toContain(secret);
}

function expectRefusal({ code, stdout, stderr }: Outcome, message: RegExp, secret = WRONG) {
  expect({ code, stdout, stderr }).toEqual({ code: 3, stdout: "", stderr: expect.stringMatching(message) });
  expect(stderr.trim().split("\n").length).toBeLessThanOrEqual(2);
  expect(stderr).not.toContain(secret);
}

/** Listens in place of a server, and says nothing after its greeting. Gives the sockets of its clients. */
async function impostor(port: number, greeting: string): Promise<Socket[]> {
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    sockets.push(socket.on("error", () => {}));
    socket.write(greeting);
  });
  await new Promise<void>((resolve) => server.listen(port, "127.0.0.1", resolve));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return sockets;
}

const withLogin = (url: string, login: string) => url.replace("//", `//${login}@`);

describe("a cluster that cannot be used gives exit code 3", () => {
  test("from every command, when nothing listens", async () => {
    const url = withLogin(`nats://127.0.0.1:${(await freePorts(1))[0]}`, `me:${WRONG}`);
    const others = [["separator"], ["status"], ["status", "--watch"], ["forget", "r"]].map((args) => [
      ...args,
      "--nats",
      url,
    ]);
    for (const args of [solveArgs(url), ...others]) {
      expectRefusal(await runCli(args), /Cannot reach NATS at 127.0.0.1:\d+ \(ECONNREFUSED\)/);
    }
  });

  test.for([
    ["no answer", ""],
    ["not a NATS server", "HTTP/1.1 400 Bad Request\r\n\r\n"],
    ["Cannot use NATS", 'INFO {"version":"2.9.0","max_payload":1024}\r\n'],
  ])("when something else listens (%s)", async ([message, greeting]) => {
    const [port] = await freePorts(1);
    await impostor(port, greeting);
    expectRefusal(await runCli(solveArgs(`127.0.0.1:${port}`)), new RegExp(message));
  });

  test("when the server has no JetStream", async () => {
    const { url } = await testServer({ jetStream: false });
    for (const args of [solveArgs(url), ["status", "--nats", url]]) expectRefusal(await runCli(args), /--jetstream/);
  });

  test("when the login may not use JetStream", async () => {
    const user = `{ user: me, password: "${SECRET}", permissions: { publish: { deny: "$JS.>" } } }`;
    const { url } = await testServer({ config: `authorization { users: [${user}] }` });
    expectRefusal(await runCli(solveArgs(withLogin(url, `me:${SECRET}`))), /Permissions Violation/, SECRET);
  });
});

test("a node that is reconnecting to a server that stays silent still ends on SIGTERM", async () => {
  const server = await testServer();
  const node = await startNodeProcess("separator", server.url);
  onTestFinished(() => void node.kill());
  await server.kill();
  const sockets = await impostor(server.plan.port, "");
  await until(() => sockets.length > 0);
  node.child.kill("SIGTERM");
  await until(() => node.child.exitCode === 0, 30);
});

describe("logging in", () => {
  test("a token works by flag, environment or URL, and a wrong or missing one is refused", async () => {
    const { url } = await testServer({ config: `authorization { token: "${SECRET}" }` });
    await expectEntry(url, { env: { INTERDICT_NATS_TOKEN: SECRET } }, SECRET);
    expect((await runCli(["status", "--nats", url, "--nats-token", SECRET])).code).toBe(0);
    expect((await runCli(["status"], { env: { INTERDICT_NATS: withLogin(url, SECRET) } })).code).toBe(0);
    expectRefusal(await runCli([...solveArgs(url), "--nats-token", WRONG]), /refuses the credentials/);
    expectRefusal(await runCli(["heuristic", "--nats", withLogin(url, WRONG)]), /refuses the credentials/);
    expectRefusal(await runCli(["status", "--nats", url]), /refuses the credentials/);
  });

  test("a user and password work by URL, flag or environment, and a wrong password is refused", async () => {
    const password = `${SECRET}@,/:`;
    const { url } = await testServer({ config: `authorization { user: me, password: "${password}" }` });
    await expectEntry(withLogin(url, `me:${encodeURIComponent(password)}`), {}, SECRET);
    const status = ["status", "--nats", url, "--nats-user", "me"];
    expect((await runCli(status, { env: { INTERDICT_NATS_PASSWORD: password } })).code).toBe(0);
    expectRefusal(await runCli([...status, "--nats-password", WRONG]), /refuses the credentials/);
  });

  test("a credentials file works, and one of another account is refused", async () => {
    const { config, member, stranger } = operatorSetup();
    const { url } = await testServer({ config });
    await expectEntry(url, { args: ["--nats-creds", temporaryFile("member.creds", member.file)] }, member.seed);
    const env = { INTERDICT_NATS_CREDS: temporaryFile("stranger.creds", stranger.file) };
    expectRefusal(await runCli(solveArgs(url), { env }), /refuses the credentials/, stranger.seed);
  });

  test("a node whose token is withdrawn ends with exit code 3", async () => {
    const server = await testServer({
      config: "include login",
      files: { login: `authorization { token: "${SECRET}" }` },
    });
    const node = await startNodeProcess("separator", withLogin(server.url, SECRET));
    onTestFinished(() => void node.kill());
    writeFileSync(join(server.plan.folder, "login"), 'authorization { token: "another" }');
    await server.signal("SIGHUP");
    expect(await node.ended).toBe(3);
    expect(node.log.at(-1)?.msg).toMatch(/refuses the credentials/);
    expect(JSON.stringify(node.log)).not.toContain(SECRET);
  });

  test("a mistyped flag does not show its value", async () => {
    const { code, stderr } = await runCli(["status", `--nats-tokn=${SECRET}`]);
    expect([code, stderr]).toEqual([2, expect.stringContaining("--nats-tokn")]);
    expect(stderr).not.toContain(SECRET);
  });
});

describe("TLS", () => {
  test("works with a client certificate, and fails without one or with an unknown authority", async () => {
    const { ca, issue, serverFor } = certificateAuthority();
    const { url } = await testServer(serverFor("IP:127.0.0.1"));
    const { cert, key } = issue("client", "DNS:client");
    const env = { INTERDICT_TLS_CERT: cert, INTERDICT_TLS_KEY: key };
    await expectEntry(url, { args: ["--tls-ca", ca], env }, readFileSync(key, "utf8").split("\n")[5]);
    expectRefusal(await runCli(["status", "--nats", url], { env }), /TLS to .* failed/);
    expectRefusal(await runCli(["status", "--nats", url, "--tls-ca", ca]), /--tls-cert/);
  });

  test("refuses a certificate that names another host", async () => {
    const { ca, issue, serverFor } = certificateAuthority();
    const { url } = await testServer(serverFor("DNS:localhost"));
    const { cert, key } = issue("client", "DNS:client");
    const flags = ["--tls-ca", ca, "--tls-cert", cert, "--tls-key", key];
    expectRefusal(await runCli(["status", "--nats", url, ...flags]), /ALTNAME_INVALID/);
    expect((await runCli(["status", "--nats", url.replace("127.0.0.1", "localhost"), ...flags])).code).toBe(0);
  });

  test("is never given up for a server that lacks it", async () => {
    const { url } = await testServer();
    expectRefusal(await runCli(["status", "--nats", url.replace("nats:", "tls:")]), /does not offer TLS/);
  });
});

test.for([
  {},
  { nats: `http://me:${SECRET}@host` },
  { nats: `nats://me:${SECRET}/x@host` },
  { nats: `nats://me:${SECRET}#x@host` },
  { nats: `nats://me:${SECRET}%@host` },
  { nats: `nats://${SECRET},x@host` },
  { nats: `nats://me:${SECRET}` },
  { nats: "host", natsPassword: SECRET },
  { nats: "host", natsCreds: SECRET },
  { nats: "host", natsCreds: "package.json" },
  { nats: "host", tlsCa: "package.json" },
  { nats: "host", tlsKey: "package.json" },
  { nats: "host", tlsKey: "package.json", tlsCert: "package.json" },
])("bad settings are an input error that repeats no value: %j", (options) => {
  expect(() => readSettings(options)).toThrow(InputError);
  expect(() => readSettings(options)).not.toThrow(SECRET);
});
