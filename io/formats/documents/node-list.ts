import { checkMemory } from "../../indexing/memory.js";
import { TextTable } from "../../indexing/text-table.js";

const FIELDS = 3;
const ABSENT = -1;

/** Nodes in the order of their file, each with an optional id and name, and with no object for any of them. */
export class NodeList {
  count = 0;
  hasIds = false;
  private readonly texts = new TextTable();
  /** For each node: its id and its name as indices into `texts`, and its line. */
  private fields = new Int32Array(64 * FIELDS);

  add(id: string | undefined, name: string | undefined, line: number): void {
    if (FIELDS * this.count === this.fields.length) {
      checkMemory(4 * this.fields.byteLength + 2 * this.texts.footprint);
      const larger = new Int32Array(2 * this.fields.length);
      larger.set(this.fields);
      this.fields = larger;
    }
    this.hasIds ||= id !== undefined;
    this.fields.set([this.indexOf(id), this.indexOf(name), line], FIELDS * this.count++);
  }

  id(node: number): string | undefined {
    return this.textAt(FIELDS * node);
  }

  name(node: number): string | undefined {
    return this.textAt(FIELDS * node + 1);
  }

  line(node: number): number {
    return this.fields[FIELDS * node + 2];
  }

  private indexOf(text: string | undefined): number {
    return text === undefined ? ABSENT : this.texts.internText(text);
  }

  private textAt(field: number): string | undefined {
    return this.fields[field] === ABSENT ? undefined : this.texts.get(this.fields[field]);
  }
}
