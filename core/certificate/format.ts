// What the writer and the checker of a certificate share. docs/certificates.md is the specification.

export const CERTIFICATE_FORMAT = "clique-interdiction certificate";
/** The latest. A proof that holds under an earlier version holds under this one, so all are checked alike. */
export const CERTIFICATE_VERSION = 5;
/** A certificate that is known beforehand to need nothing of the latest version states this one, so that earlier checkers take it. */
export const PLAIN_VERSION = 4;

/** A checker needs room for no more than this: each clique counts as its size plus one. */
export const MOST_TABLE_WORDS = 2 ** 28;
/** The same for what one cut is made from, whose length could double at each step, and for the variables of a piece's cuts. */
export const MOST_CUT_ENTRIES = 2 ** 24;
export const MOST_CUT_VARIABLES = 2 ** 26;

/** The policy is within the budget and leaves no clique above `upperBound`; no such policy goes below `lowerBound`. */
export interface BudgetClaim<Item> {
  readonly budget: number;
  readonly status: string;
  readonly lowerBound: number;
  readonly upperBound: number;
  readonly policy: readonly Item[];
  readonly cost?: number;
  /** No policy within the budget reaches `upperBound` without any one of these. */
  readonly essential?: readonly Item[];
}

/** The bounds are on the cost of reaching the target. With `clique`, no policy reaches it. */
export interface TargetClaim<Item> {
  readonly target: number;
  readonly status: string;
  readonly lowerBound: number | null;
  readonly upperBound: number | null;
  readonly policy: readonly Item[];
  readonly clique?: readonly string[];
}

/** One answer, with the fields that a JSON result gives it. */
export type Claim<Item = string> = BudgetClaim<Item> | TargetClaim<Item>;

/** A parsed JSON object, of which nothing is known yet. */
export type Fields = Readonly<Record<string, unknown>>;
