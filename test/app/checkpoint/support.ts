import { readFileSync } from "node:fs";
import { Checkpoint } from "../../../proto/index.js";
import { FileStore } from "../../../runtime/stores/file-store.js";
import { fixture } from "../../core/certificate/files.js";
import { temporaryFile } from "../../support/cli.js";

export const copyOfFixture = (name: string) => temporaryFile("run.ckpt", readFileSync(fixture(name)));

export async function readCheckpoint(path: string): Promise<{ state: Checkpoint; segments: Uint8Array[] }> {
  const store = new FileStore(path);
  try {
    const saved = await store.open();
    const segments = [];
    for await (const segment of saved.segments) segments.push(segment);
    return { state: Checkpoint.decode(saved.state), segments };
  } finally {
    await store.close();
  }
}

export const savedState = async (path: string) => (await readCheckpoint(path)).state;
