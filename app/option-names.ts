// A misspelt option would be ignored, and with `protected` for `protect` the answer would be wrong without a word.

import { distance } from "fastest-levenshtein";
import { InputError } from "../core/errors.js";
import { quoted } from "../core/wording.js";
import type { ReadOptions } from "../io/formats/read-options.js";

/** What each function takes that says what is asked. In another of them it would have no effect. */
const QUESTIONS = {
  solve: ["budget"],
  explain: ["budget", "alternatives"],
  curve: ["budgets", "plot"],
  block: ["target"],
  evaluate: ["policy"],
};

export type Caller = keyof typeof QUESTIONS | "maximumClique" | "verify" | "prepare" | "readGraph" | "campaign";

/** Programs share one object of options among the functions, so each accepts those of all. */
const OPTION_NAMES = `
  budget budgets target policy alternatives method configuration costs protect edges vertexWeights format encoding columns header
  entry mutual project where minWeight weightColumn nodes ignoreUnknown costsTable protectTable nodesTable
  policyTable vertexWeightsTable timeLimit startedAt workers seed memory repeatable checkpoint proofLimit signal certificate report
  plot export output rowsAtOnce onProgress onTree onActivity onNote onWarning onDeriving onBadPath log nats
  natsToken natsUser natsPassword natsCreds tlsCa tlsCert tlsKey run partOf metrics
`
  .trim()
  .split(/\s+/);

function isNearMiss(given: string, known: string): boolean {
  const [a, b] = [given, known].map((name) => name.toLowerCase().replace(/[^a-z]/g, ""));
  const isLonger = b.length > 4 && a.startsWith(b) && a.length <= b.length + 5;
  return isLonger || distance(a, b) <= (b.length > 6 ? 2 : b.length > 3 ? 1 : 0);
}

/** Warnings about the options' names. Throws an `InputError` for one that is nearly the name of an option that is not given. */
function doubtsAbout(caller: Caller, options: object): string[] {
  const given = Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : name));
  const asked: readonly string[] | undefined = QUESTIONS[caller as keyof typeof QUESTIONS];
  return given.flatMap((name) => {
    const isMisplaced = asked && !asked.includes(name) && Object.values(QUESTIONS).flat().includes(name);
    if (isMisplaced) return `The option ${quoted(name)} has no effect on ${caller}.`;
    if (OPTION_NAMES.includes(name)) return [];
    const [meant] = OPTION_NAMES.filter((known) => isNearMiss(name, known)).sort(
      (a, b) => distance(name, a) - distance(name, b),
    );
    if (meant && !given.includes(meant))
      throw new InputError(`${caller} has no option ${quoted(name)}. Did you mean "${meant}"?`);
    return `${caller} has no option ${quoted(name)}, and ignores it.`;
  });
}

/** Checks the options' names, and gives the options a listener that collects each warning once. */
export function withWarnings<Options extends Pick<ReadOptions, "onWarning">>(
  caller: Caller,
  given: Options,
): { options: Options & Required<Pick<ReadOptions, "onWarning">>; warnings: string[] } {
  const warnings: string[] = [];
  const onWarning = (warning: string): void => {
    if (warnings.includes(warning)) return;
    warnings.push(warning);
    given.onWarning?.(warning);
  };
  for (const doubt of doubtsAbout(caller, given)) {
    onWarning(doubt);
    if (!given.onWarning) process.emitWarning(doubt);
  }
  return { options: { ...given, onWarning }, warnings };
}
