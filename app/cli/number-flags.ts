import { Option } from "commander";

/** Not a number for anything but plain decimals, so that the library refuses it by the flag's name. */
export function toNumber(text: string): number {
  return /^\s*-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : Number.NaN;
}

export function memoryOption(): Option {
  return new Option("--memory <MiB>", "the most that this process may use (default: all there is)").argParser(toNumber);
}

export function proofLimitOption(): Option {
  const description = "the most to store of finished subtrees; a certificate derives the rest again (default: 2048)";
  return new Option("--proof-limit <MiB>", description).argParser(toNumber);
}
