/** Labels as UTF-8, end to end: label i is `bytes[offsets[i]]` up to `bytes[offsets[i + 1]]`. */
export interface PackedText {
  readonly offsets: Uint32Array;
  readonly bytes: Uint8Array;
}

const NO_TEXT: PackedText = { offsets: new Uint32Array(1), bytes: new Uint8Array(0) };

/** The value of a label that is a canonical decimal number below 2^32, and −1 for any other label. */
export function numberOfLabel(label: string): number {
  if (!/^(?:0|[1-9]\d{0,9})$/.test(label)) return -1;
  const value = Number(label);
  return value < 2 ** 32 ? value : -1;
}

function textAt({ offsets, bytes }: PackedText, index: number): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset + offsets[index], offsets[index + 1] - offsets[index]);
}

/** The first index in [0, count) whose comparison with the target is 0, or −1. Comparisons must ascend. */
function search(count: number, compare: (index: number) => number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compare(middle) < 0) low = middle + 1;
    else high = middle;
  }
  return low < count && compare(low) === 0 ? low : -1;
}

/**
 * The input's own names for the vertices. Numbers come first, ascending, and then all other labels in the order
 * of their UTF-8 bytes, so that a vertex has the same index whatever the format and the order of the rows.
 */
export class Labels {
  readonly count: number;
  readonly numbers: Uint32Array;
  readonly text: PackedText;

  /** Both parts must be in order already, and `text` must hold nothing that `numberOfLabel` accepts. */
  constructor(numbers: Uint32Array, text: PackedText = NO_TEXT) {
    this.numbers = numbers;
    this.text = text;
    this.count = numbers.length + text.offsets.length - 1;
  }

  get(v: number): string {
    if (!Number.isInteger(v) || v < 0 || v >= this.count) throw new RangeError(`There is no vertex ${v}.`);
    return v < this.numbers.length ? String(this.numbers[v]) : textAt(this.text, v - this.numbers.length).toString();
  }

  /** The vertex with exactly this label, or −1. */
  indexOf(label: string): number {
    const value = numberOfLabel(label);
    if (value >= 0) return search(this.numbers.length, (i) => this.numbers[i] - value);
    const wanted = Buffer.from(label);
    const index = search(this.count - this.numbers.length, (i) => textAt(this.text, i).compare(wanted));
    return index < 0 ? -1 : this.numbers.length + index;
  }
}

/** Names that a file gives its vertices beside their labels. Several may share a name, and some may have none. */
export class VertexNames {
  /** `nameOf` has each vertex's index in `text`, or −1. */
  constructor(
    readonly nameOf: Int32Array,
    readonly text: PackedText,
    private readonly labels: Labels,
  ) {}

  /** The name, if there is one that differs from the label. A string is a label, as in a policy; a number is an index. */
  get(vertex: number | string): string | undefined {
    const index = this.nameOf[typeof vertex === "string" ? this.labels.indexOf(vertex) : vertex];
    return index >= 0 ? textAt(this.text, index).toString() : undefined;
  }
}
