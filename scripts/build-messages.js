import { mkdirSync, readdirSync } from "node:fs";
import { promisify } from "node:util";
import cli from "protobufjs-cli";

const FOLDER = "proto";

/** Generates the static codecs and their types from the .proto files. */
export async function buildMessages() {
  const sources = readdirSync(FOLDER).filter((name) => name.endsWith(".proto"));
  const omitted = ["create", "verify", "convert", "delimited", "typeurl", "service"].map((part) => `--no-${part}`);
  const flags = ["-t", "static-module", "-w", "esm", "-r", "interdict", "--force-message", "--force-number", "--dts"];
  mkdirSync(`${FOLDER}/generated`, { recursive: true });
  const output = ["-o", `${FOLDER}/generated/messages.js`];
  await promisify(cli.pbjs.main)([...flags, ...omitted, ...output, ...sources.map((name) => `${FOLDER}/${name}`)]);
}
