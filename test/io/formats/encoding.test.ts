import fc from "fast-check";
import { expect, test } from "vitest";
import { graphFromEdges } from "../../../io/builder.js";
import { CHUNK_BYTES } from "../../../io/formats/input/chunks.js";
import { seeded } from "../../support/graphs.js";
import { edgesOf, latin1, read, readPiped, refusal } from "./support.js";

const PLAIN = ["Al", "Bea", "Tom Price", "BMW", "Anna de Vries", "Li"];
const WESTERN = ["José", "Zoë", "Núñez", "Åsa", "Müller", "Søren", "Nicolò", "Þór", "Straße", "Conceição", "É"];
const OTHER = ["Иван", "李明", "Łukasz", "Nguyễn", "Γιώργος", "محمد", "김민수", "😀"];

/** Short lists in which one name, or a few, are not ASCII. */
function nameLists(special: readonly string[]): fc.Arbitrary<[string, string][]> {
  const plain = fc.constantFrom(...PLAIN);
  const rows = (second: fc.Arbitrary<string>, minLength: number) =>
    fc.array(fc.tuple(plain, second), { minLength, maxLength: 3 });
  return fc.tuple(rows(plain, 0), rows(fc.constantFrom(...special), 1), rows(plain, 0)).map((parts) => parts.flat());
}

test.each<[encoding: string, names: string[], encode: (text: string) => Buffer]>([
  ["UTF-8", [...WESTERN, ...OTHER], (text) => Buffer.from(text)],
  ["Windows-1252", WESTERN, latin1],
  ["UTF-16 with a mark", [...WESTERN, ...OTHER], (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
])("a short list of names in %s keeps its labels", async (_, names, encode) => {
  const property = fc.asyncProperty(nameLists(names), fc.constantFrom("", "\r\n"), async (edges, end) => {
    const bytes = encode(`source,target\r\n${edges.join("\r\n")}${end}`);
    for (const graph of [await read(bytes), await readPiped(bytes)]) {
      expect(edgesOf(graph)).toEqual(edgesOf(graphFromEdges(edges)));
    }
  });
  await fc.assert(property, seeded(100));
});

test.each(["utf8", "latin1"] as const)(
  "the only accent of a %s file may be where two chunks meet",
  async (encoding) => {
    for (const offset of [-1, 0, 1]) {
      const start = "source,target,note\nAl,Bea,".padEnd(CHUNK_BYTES + offset - "\nZo".length, "x");
      expect(edgesOf(await read(Buffer.from(`${start}\nZoé,Al,x\n`, encoding)))).toEqual(["Al-Bea", "Al-Zoé"]);
    }
  },
);

test("the only accent of a Windows-1252 file may be its last byte", async () => {
  expect(edgesOf(await read(latin1("from,to\nAlf,\xe9")))).toEqual(["Alf-é"]);
});

test("another code page is read as Windows-1252 with a note, and the flag in the note mends its labels", async () => {
  const bytes = latin1("from,to\n\xc8\xe2\xe0\xed,Al\n");
  expect((await read(bytes)).source.notes.join()).toMatch(/Windows-1252.*--encoding/);
  expect(edgesOf(await read(bytes, "a.csv", { encoding: "windows-1251" }))).toEqual(["Al-Иван"]);
});

test("UTF-16 with no mark is refused, and the flag in the message settles it", async () => {
  const bytes = Buffer.from("from,to\nZoé,Al\n", "utf16le");
  expect(await refusal(read(bytes))).toMatch(/--encoding/);
  expect(edgesOf(await read(bytes, "a.csv", { encoding: "utf-16le" }))).toEqual(["Al-Zoé"]);
});

test("a stray zero byte does not change how UTF-8 is read", async () => {
  expect(edgesOf(await read('{"links": [["Zoé", "Al"]]\0}'))).toEqual(["Al-Zoé"]);
});

test("a byte-order mark overrules the stated encoding", async () => {
  expect(edgesOf(await read("\ufefffrom,to\nZoé,Al\n", "a.csv", { encoding: "windows-1250" }))).toEqual(["Al-Zoé"]);
});
