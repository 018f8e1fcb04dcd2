import { InputError } from "../core/errors.js";
import { quoted } from "../core/wording.js";

/** A whole number from 0, or a percentage of the total cost such as "0.5%". Without costs, that is the vertices. */
export type Budget = number | string;

/** Checks a budget at once, and returns how to work it out when the total cost is known. */
export function parseBudget(budget: Budget): (totalCost: number) => number {
  const text = String(budget).trim();
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return () => Number(text);
  const [, whole, fraction = ""] = /^(?=\.?\d)(\d*)(?:\.(\d+))?\s*%$/.exec(text) ?? [];
  if (whole !== undefined) {
    const share = BigInt(whole + fraction);
    const hundred = 100n * 10n ** BigInt(fraction.length);
    if (share <= hundred) return (totalCost) => Number((share * BigInt(totalCost) + hundred - 1n) / hundred);
  }
  throw new InputError(`The budget ${quoted(text)} is neither a whole number from 0 nor a percentage up to 100%.`);
}
