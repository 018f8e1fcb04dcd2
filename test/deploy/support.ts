import { fileURLToPath } from "node:url";
import { findInstalled, unpackDistributionPackage } from "../support/nats-launchers.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** What deploy/ starts is a program, so a server in a container will not do. */
export async function serverProgram(skip: (reason: string) => never): Promise<string> {
  return findInstalled() ?? unpackDistributionPackage().catch(() => skip("nats-server is not installed"));
}
