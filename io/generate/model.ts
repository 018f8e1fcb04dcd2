/** Gives each edge once, a vertex's edges to earlier vertices at a call. Call it for every vertex, ascending. */
export type Pass = (v: number, emit: (a: number, b: number) => void) => void;

/** A random graph that is drawn as it is written, so that its edges are never held. */
export interface Model {
  /** The arguments of `interdict generate` that make it. */
  readonly recipe: string;
  readonly vertices: number;
  readonly edges: number;
  /** Every pass gives the same edges. */
  pass(): Pass;
}

const CHUNK_BYTES = 1 << 18;
const LONGEST_LINE = 24;
const [LETTER_E, SPACE, ZERO, NEWLINE] = Buffer.from("e 0\n");

function writeNumber(bytes: Uint8Array, at: number, value: number): number {
  let end = at + 1;
  for (let power = 10; power <= value; power *= 10) end++;
  for (let i = end - 1, rest = value; i >= at; i--, rest = (rest / 10) | 0) bytes[i] = ZERO + (rest % 10);
  return end;
}

/** The graph as a DIMACS file, which declares its isolated vertices and shows when it is cut short. */
export function* dimacsBytes(model: Model): Generator<Uint8Array> {
  yield Buffer.from(`c interdict generate ${model.recipe}\np edge ${model.vertices} ${model.edges}\n`);
  const full: Uint8Array[] = [];
  let bytes = new Uint8Array(CHUNK_BYTES);
  let at = 0;
  const emit = (a: number, b: number): void => {
    bytes[at] = LETTER_E;
    bytes[at + 1] = SPACE;
    at = writeNumber(bytes, at + 2, a + 1);
    bytes[at] = SPACE;
    at = writeNumber(bytes, at + 1, b + 1);
    bytes[at++] = NEWLINE;
    if (at + LONGEST_LINE <= CHUNK_BYTES) return;
    full.push(bytes.subarray(0, at));
    bytes = new Uint8Array(CHUNK_BYTES);
    at = 0;
  };
  const pass = model.pass();
  for (let v = 0; v < model.vertices; v++) {
    pass(v, emit);
    if (full.length > 0) yield* full.splice(0);
  }
  yield bytes.subarray(0, at);
}
