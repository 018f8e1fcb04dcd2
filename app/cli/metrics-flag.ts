import { Option } from "commander";

export function metricsOption(): Option {
  const description = "serve /metrics and /healthz on this port of 127.0.0.1, or on HOST:PORT";
  return new Option("--metrics <address>", description).env("INTERDICT_METRICS");
}
