import type { BitReader } from "./bit-reader.js";

/** The data is not valid bzip2. The message says which part. */
export class BadBlock extends Error {}

const LONGEST_CODE = 20;
const SYMBOLS_PER_SELECTOR = 50;
/** After this many equal bytes comes a count of further ones. */
const RUN_START = 4;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  return crc;
});

function moveToFront(list: Uint8Array, index: number): number {
  const value = list[index];
  for (let i = index; i > 0; i--) list[i] = list[i - 1];
  list[0] = value;
  return value;
}

/** A canonical Huffman code. */
class Code {
  /** For each length, the first code beyond those of that length, padded to `LONGEST_CODE` bits. */
  private readonly ends = new Int32Array(LONGEST_CODE + 1);
  /** For each length, what turns a code into its position in `symbols`. */
  private readonly shifts = new Int32Array(LONGEST_CODE + 1);
  private readonly symbols: number[] = [];

  constructor(bits: BitReader, symbolCount: number) {
    let current = bits.read(5);
    const lengths = Array.from({ length: symbolCount }, () => {
      while (bits.read(1)) current += bits.read(1) ? -1 : 1;
      if (current < 1 || current > LONGEST_CODE) throw new BadBlock("invalid code length");
      return current;
    });
    for (let length = 1, code = 0; length <= LONGEST_CODE; length++, code *= 2) {
      this.shifts[length] = this.symbols.length - code;
      for (const [symbol, own] of lengths.entries()) if (own === length) this.symbols.push(symbol);
      code = this.symbols.length - this.shifts[length];
      this.ends[length] = code << (LONGEST_CODE - length);
    }
  }

  read(bits: BitReader): number {
    const ahead = bits.peek(LONGEST_CODE);
    for (let length = 1; length <= LONGEST_CODE; length++) {
      if (ahead >= this.ends[length]) continue;
      bits.skip(length);
      return this.symbols[(ahead >>> (LONGEST_CODE - length)) + this.shifts[length]];
    }
    throw new BadBlock("invalid code");
  }
}

function readUsedBytes(bits: BitReader): Uint8Array {
  const used: number[] = [];
  const ranges = bits.read(16);
  for (let range = 0; range < 16; range++) {
    const members = ranges & (0x8000 >> range) ? bits.read(16) : 0;
    for (let i = 0; i < 16; i++) if (members & (0x8000 >> i)) used.push(16 * range + i);
  }
  return Uint8Array.from(used);
}

/** The code for each stretch of `SYMBOLS_PER_SELECTOR` symbols. */
function readCodes(bits: BitReader, symbolCount: number): Code[] {
  const order = Uint8Array.from({ length: bits.read(3) }, (_, i) => i);
  const selectors = Array.from({ length: bits.read(15) }, () => {
    let index = 0;
    while (bits.read(1)) index++;
    if (index >= order.length) throw new BadBlock("invalid selector");
    return moveToFront(order, index);
  });
  const codes = Array.from(order, () => new Code(bits, symbolCount));
  return selectors.map((selector) => codes[selector]);
}

/** Undoes the Huffman coding, the runs of zeros and the move-to-front coding. Returns the part of `room` used. */
function readLastColumn(bits: BitReader, room: Int32Array): Int32Array {
  const recent = readUsedBytes(bits);
  const codes = readCodes(bits, recent.length + 2);
  let size = 0;
  for (let read = 0, runDigit = 1; ; read++) {
    const symbol = codes[Math.floor(read / SYMBOLS_PER_SELECTOR)]?.read(bits);
    if (symbol === undefined) throw new BadBlock("too few selectors");
    if (symbol > recent.length) return room.subarray(0, size);
    const isRun = symbol < 2;
    const end = size + (isRun ? runDigit << symbol : 1);
    if (end > room.length) throw new BadBlock("a block is too long");
    runDigit = isRun ? 2 * runDigit : 1;
    const byte = isRun ? recent[0] : moveToFront(recent, symbol - 1);
    while (size < end) room[size++] = byte;
  }
}

/** Undoes the Burrows–Wheeler transform, using the upper 24 bits of `column` for the links. */
function unsort(column: Int32Array, origin: number): Uint8Array {
  if (origin >= column.length) throw new BadBlock("invalid origin");
  const next = new Int32Array(257);
  for (let i = 0; i < column.length; i++) next[column[i] + 1]++;
  for (let byte = 1; byte < 256; byte++) next[byte] += next[byte - 1];
  for (let i = 0; i < column.length; i++) column[next[column[i] & 0xff]++] |= i << 8;
  const bytes = new Uint8Array(column.length);
  for (let i = 0, entry = column[origin]; i < bytes.length; i++) {
    entry = column[entry >> 8];
    bytes[i] = entry;
  }
  return bytes;
}

function expandRuns(bytes: Uint8Array): Buffer {
  let out = Buffer.allocUnsafe(bytes.length + 256);
  let size = 0;
  for (let i = 0, run = 0; i < bytes.length; i++) {
    if (size + 256 > out.length) out = Buffer.concat([out], 2 * out.length);
    if (run === RUN_START) {
      for (let more = bytes[i]; more > 0; more--) out[size++] = bytes[i - 1];
      run = 0;
    } else {
      run = run > 0 && bytes[i] === bytes[i - 1] ? run + 1 : 1;
      out[size++] = bytes[i];
    }
  }
  return out.subarray(0, size);
}

function checksum(bytes: Buffer): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ bytes[i]];
  return ~crc;
}

/** Reads a block from just after its magic number. `room` has the stream's block size. */
export function readBlock(bits: BitReader, room: Int32Array): { bytes: Buffer; crc: number } {
  const crc = bits.readWord();
  if (bits.read(1)) throw new BadBlock("an obsolete randomised block");
  const origin = bits.read(24);
  const bytes = expandRuns(unsort(readLastColumn(bits, room), origin));
  if (checksum(bytes) !== crc) throw new BadBlock("incorrect checksum");
  return { bytes, crc };
}
