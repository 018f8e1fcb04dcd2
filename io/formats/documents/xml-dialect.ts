export interface Element {
  /** Without its namespace prefix. */
  readonly name: string;
  /** The name of the element that holds it. */
  readonly parent: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly line: number;
}

/** What GraphML and GEXF make of the elements within the root. */
export interface Dialect {
  /** If it returns a function, that is given the text within the element once it closes. */
  open(element: Element): ((text: string) => void) | undefined;
  close?(name: string): void;
}
