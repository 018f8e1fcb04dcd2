import { explainStart } from "../errors.js";

/** Where an object of the named class lies in a module's memory. */
export type Address<Class extends string> = number & { readonly class: Class };

/** Makes instances of a WebAssembly module, which is compiled when the first is needed. */
export function instantiator<Exports>(base64: string): (imports?: WebAssembly.Imports) => Exports {
  let module: WebAssembly.Module | undefined;
  return (imports) => {
    // Only under a limit on addresses is this there. Each instance that is not yet collected holds many of them.
    if (module) globalThis.gc?.();
    try {
      module ??= new WebAssembly.Module(Buffer.from(base64, "base64"));
      return new WebAssembly.Instance(module, imports).exports as Exports;
    } catch (error) {
      throw explainStart(error);
    }
  };
}
