import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";

/** A bundle is one function. Compiled code cannot call `import()`, so it is handed a function that does. */
type Body = (require: NodeJS.Require, filename: string, importModule: (name: string) => Promise<unknown>) => void;

/** V8's own check lets through code from another build of Node with the same V8, so the name tells them apart. */
export function codePath(bundle: string): string {
  return `${bundle}.${process.version}-${process.platform}-${process.arch}.code`;
}

function codeOf(bundle: string): Buffer | undefined {
  try {
    return readFileSync(codePath(bundle));
  } catch {
    return undefined;
  }
}

/** Takes the code that the build compiled, if it suits this Node and its flags, and else compiles the source. */
export function compileBundle(bundle: string): Script {
  return new Script(readFileSync(bundle, "utf8"), { filename: bundle, cachedData: codeOf(bundle) });
}

/** Runs a file of dist/bundles/. */
export function runBundle(name: string): void {
  const bundle = join(__dirname, "bundles", `${name}.cjs`);
  const body: Body = compileBundle(bundle).runInThisContext();
  body(createRequire(bundle), bundle, (module) => import(module));
}
