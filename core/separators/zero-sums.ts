/** An inequality that the point nearly meets, modulo a prime. */
export interface Term<Source> {
  readonly source: Source;
  /** One for each column, and then that of the demand. */
  readonly residues: ArrayLike<number>;
  /** Its slack, or a little more. */
  readonly waste: number;
}

/** Each source stands in it as often as it is added. Divided and rounded up, it is violated by about `room` over the prime. */
export interface ZeroSum<Source> {
  readonly sources: Source[];
  readonly room: number;
}

/**
 * Sums of terms whose columns are all multiples of the prime while their demand is not, by Gaussian elimination. The first
 * independent terms make a basis, and each other one gives a sum with those, so the terms with the least waste should come first.
 */
export function zeroSums<Source>(terms: readonly Term<Source>[], columns: number, prime: number): ZeroSum<Source>[] {
  // A line has a term's residues, and then how often it holds the basis's term of each column.
  const basis: { readonly term: Term<Source>; readonly line: Uint8Array }[] = [];
  const sums: ZeroSum<Source>[] = [];
  for (const term of terms) {
    const line = new Uint8Array(2 * columns + 1);
    line.set(term.residues);
    let column = 0;
    for (; column < columns && (line[column] === 0 || basis[column]); column++) {
      if (line[column] !== 0) eliminate(line, basis[column].line, column, prime);
    }
    if (column < columns) {
      line[columns + 1 + column] = 1;
      basis[column] = { term, line };
      continue;
    }
    for (let times = 1; times < prime && line[columns] !== 0; times++) {
      const countOf = (j: number): number => (times * line[columns + 1 + j]) % prime;
      const gain = prime - ((times * line[columns]) % prime);
      const room = basis.reduce((left, each, j) => left - countOf(j) * each.term.waste, gain - times * term.waste);
      if (room <= 0) continue;
      const others = basis.flatMap((each, j) => Array<Source>(countOf(j)).fill(each.term.source));
      sums.push({ sources: [...others, ...Array<Source>(times).fill(term.source)], room });
    }
  }
  return sums.sort((a, b) => b.room - a.room);
}

function eliminate(line: Uint8Array, pivot: Uint8Array, column: number, prime: number): void {
  let times = 1;
  while ((line[column] + times * pivot[column]) % prime !== 0) times++;
  for (let j = column; j < line.length; j++) line[j] = (line[j] + times * pivot[j]) % prime;
}
