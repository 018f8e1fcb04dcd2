import type { Person } from "./data.js";

/** Letters that Unicode does not take apart into a letter and an accent. */
const PLAIN: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  ı: "i",
  ħ: "h",
};

function folded(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/[ßæœøłđðþıħ]/g, (letter) => PLAIN[letter]);
}

/** Finds people by label or name, whatever the case, accents, punctuation and order of words. */
export class PeopleSearch {
  private readonly keys: string[][];

  constructor(private readonly people: readonly Person[]) {
    this.keys = people.map(([label, , , name = ""]) => [folded(label), folded(name)]);
  }

  /** For each person, how well they match: from 0 for exactly as typed, to infinity for not at all. */
  ranks(query: string): number[] {
    const whole = folded(query);
    const words = query.split(/[\s,]+/).map(folded);
    return this.people.map(([label, , , name = ""], place) => {
      const keys = this.keys[place];
      if (label === query || name === query) return 0;
      if (whole === "") return label.includes(query) || name.includes(query) ? 3 : Infinity;
      if (keys.includes(whole)) return 1;
      if (keys.some((key) => key.startsWith(whole))) return 2;
      return words.every((word) => keys.some((key) => key.includes(word))) ? 3 : Infinity;
    });
  }
}
