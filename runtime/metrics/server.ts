import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Registry } from "prom-client";
import { InputError } from "../../core/errors.js";
import type { Address, Monitor, MonitoredRole } from "./endpoint.js";
import { type Probe, type Readings, troubleOf } from "./readings.js";
import { makeRegistry } from "./registry.js";

const CAUSES: Record<string, string> = {
  EADDRINUSE: "the port is in use",
  EADDRNOTAVAIL: "this machine has no such address",
  EACCES: "permission is denied",
};

interface Page {
  readonly code: number;
  readonly body: string;
  readonly headers?: Record<string, string>;
}

function show({ host, port }: Address): string {
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}

export class MetricsServer implements Monitor {
  private readonly probes = new Set<Probe>();
  private readonly registry: Registry;
  private readonly server: Server;
  /** One scrape's metrics all come from the same moment. */
  private latest: Partial<Readings> = {};

  private constructor(private readonly role: MonitoredRole) {
    this.registry = makeRegistry(role, () => this.latest);
    this.server = createServer(async (request, response) => {
      const { code, body, headers }: Page = await this.page(request).catch((error) => ({
        code: 500,
        body: `${error}\n`,
      }));
      response.writeHead(code, { "Content-Type": "text/plain; charset=utf-8", ...headers }).end(body);
    });
  }

  /** Throws an `InputError` if the address cannot be used. */
  static async listen(address: Address, role: MonitoredRole): Promise<MetricsServer> {
    const monitor = new MetricsServer(role);
    await once(monitor.server.listen(address), "listening").catch(({ code }) => {
      throw new InputError(`--metrics cannot listen on ${show(address)}: ${CAUSES[code] ?? code}.`);
    });
    // A connection that cannot be accepted must not end a solve.
    monitor.server.on("error", () => {});
    return monitor;
  }

  get address(): string {
    const { address, port } = this.server.address() as AddressInfo;
    return show({ host: address, port });
  }

  watch(probe: Probe): () => void {
    this.probes.add(probe);
    return () => void this.probes.delete(probe);
  }

  close(): Promise<void> {
    const closed = new Promise<void>((resolve) => this.server.close(() => resolve()));
    this.server.closeAllConnections();
    return closed;
  }

  private async page({ method, url = "" }: IncomingMessage): Promise<Page> {
    if (method !== "GET" && method !== "HEAD")
      return { code: 405, body: "Use GET.\n", headers: { Allow: "GET, HEAD" } };
    const [path] = url.split("?");
    if (path === "/livez") return { code: 200, body: "alive\n" };
    if (path !== "/metrics" && path !== "/healthz") return { code: 404, body: "Try /metrics, /healthz or /livez.\n" };
    // Of several runs at once, the oldest is shown.
    this.latest = Object.fromEntries([...this.probes].reverse().map((probe) => [probe.kind, probe.read()]));
    if (path === "/metrics") {
      return { code: 200, body: await this.registry.metrics(), headers: { "Content-Type": this.registry.contentType } };
    }
    const reason = troubleOf(this.latest);
    const body = `${JSON.stringify({ status: reason ? "unavailable" : "ok", role: this.role, reason })}\n`;
    return { code: reason ? 503 : 200, body, headers: { "Content-Type": "application/json" } };
  }
}
