// The ways to get a NATS server, in the order in which they are tried.

import { execFile, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const CACHE = fileURLToPath(new URL("../../node_modules/.cache/nats-server", import.meta.url));
const IMAGE = "nats:2.15-alpine";
const BINARY = process.platform === "win32" ? "nats-server.exe" : "nats-server";

export interface ServerPlan {
  /** Holds `nats.conf`, the files that it names, and the server's data. It is the working directory. */
  readonly folder: string;
  readonly name: string;
  /** The loopback port for clients. */
  readonly port: number;
}

export interface LiveServer {
  signal(name: NodeJS.Signals): Promise<void>;
  readonly ended: Promise<unknown>;
}

export interface Launcher {
  /** The address that a server's configuration must listen on. */
  readonly listenHost: string;
  /** The address at which the others of a cluster reach the named server. */
  routeHost(name: string): string;
  /** Resolves when the server takes clients. */
  launch(plan: ServerPlan): Promise<LiveServer>;
}

const children = new Set<{ kill(signal: NodeJS.Signals): unknown }>();
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
});

/** The process will not outlive this one. */
export function adopt(child: ReturnType<typeof spawn>): void {
  children.add(child);
  child.on("exit", () => children.delete(child));
}

function fromBinary(path: string): Launcher {
  const launch = ({ folder }: ServerPlan) =>
    new Promise<LiveServer>((resolve, reject) => {
      const child = spawn(path, ["-c", "nats.conf"], { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
      adopt(child);
      const ended = new Promise((done) => child.on("close", done));
      let log = "";
      child.stderr.setEncoding("utf8").on("data", (text) => {
        log = (log + text).slice(-10_000);
        if (log.includes("Server is ready")) resolve({ ended, signal: async (name) => void child.kill(name) });
      });
      child.on("error", reject);
      void ended.then(() => reject(new Error(`nats-server did not start:\n${log}`)));
    });
  return { listenHost: "127.0.0.1", routeHost: () => "127.0.0.1", launch };
}

/** `TEST_NATS_FOLDER` holds the server to test with, if not the one that is installed. */
export function findInstalled(
  folders = process.env.TEST_NATS_FOLDER
    ? [process.env.TEST_NATS_FOLDER]
    : [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"],
) {
  return folders.map((folder) => join(folder, BINARY)).find((path) => existsSync(path));
}

async function fromDocker(): Promise<Launcher> {
  const { getContainerRuntimeClient, Network } = await import("testcontainers");
  const { NatsContainer } = await import("@testcontainers/nats");
  const runtime = await getContainerRuntimeClient();
  const network = await new Network().start();

  class LoopbackNats extends NatsContainer {
    protected override async beforeContainerCreated() {
      for (const bindings of Object.values<{ HostIp?: string }[]>(this.hostConfig.PortBindings)) {
        for (const binding of bindings) binding.HostIp = "127.0.0.1";
      }
    }
  }

  const launch = async ({ folder, name, port }: ServerPlan): Promise<LiveServer> => {
    const container = new LoopbackNats(IMAGE)
      // The shell swallows the module's own flags, whose login would override the configuration's.
      .withEntrypoint(["sh", "-c", "exec nats-server -c nats.conf", "sh"])
      .withBindMounts([{ source: folder, target: "/work" }])
      .withWorkingDir("/work")
      .withNetwork(network)
      .withNetworkAliases(name)
      .withExposedPorts({ container: port, host: port });
    if (process.getuid) container.withUser(String(process.getuid()));
    const handle = runtime.container.getById((await container.start()).getId());
    return { ended: handle.wait(), signal: (signal) => handle.kill({ signal }) };
  };
  return { listenHost: "0.0.0.0", routeHost: (name) => name, launch };
}

/** Unpacks Debian's or Ubuntu's package into the cache, without root. Gives the binary's path. */
export async function unpackDistributionPackage(cache = CACHE): Promise<string> {
  const binary = join(cache, BINARY);
  if (existsSync(binary)) return binary;
  mkdirSync(cache, { recursive: true });
  // Suites run side by side, so each works apart and renames the binary into place.
  const work = mkdtempSync(join(cache, "apt-"));
  const run = (command: string, ...args: string[]) => promisify(execFile)(command, args, { cwd: work });
  try {
    for (const folder of ["lists/partial", "cache"]) mkdirSync(join(work, folder), { recursive: true });
    const own = ["-o", `Dir::State::lists=${join(work, "lists")}`, "-o", `Dir::Cache=${join(work, "cache")}`];
    await run("apt-get", ...own, "update");
    await run("apt-get", ...own, "download", "nats-server");
    await run("dpkg", "-x", String(readdirSync(work).find((file) => file.endsWith(".deb"))), "root");
    const unpacked = findInstalled(["usr/sbin", "usr/bin"].map((folder) => join(work, "root", folder)));
    if (!unpacked) throw new Error("the package holds no nats-server");
    renameSync(unpacked, binary);
    return binary;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

async function choose(): Promise<Launcher> {
  const installed = findInstalled();
  if (installed) return fromBinary(installed);
  const reasons = ["not on the PATH or in /usr/sbin"];
  for (const attempt of [fromDocker, async () => fromBinary(await unpackDistributionPackage())]) {
    try {
      return await attempt();
    } catch (error) {
      reasons.push((error as Error).message.trim());
    }
  }
  throw new Error(
    "These tests need nats-server 2.9 or later. Install it with `sudo apt-get install nats-server` or " +
      `\`brew install nats-server\`, or start Docker.\n${reasons.map((reason) => `- ${reason}`).join("\n")}`,
  );
}

let chosen: Promise<Launcher> | undefined;

export function findLauncher(): Promise<Launcher> {
  chosen ??= choose();
  return chosen;
}
