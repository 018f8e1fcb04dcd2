const SAFE = 2 ** 52;

/** A sum of products of whole numbers. It stays in a double while that is exact, and spills into a BigInt. */
export class ExactSum {
  private small = 0;
  private large = 0n;

  addProduct(a: number, b: number): void {
    const product = a * b;
    if (Math.abs(product) < SAFE && Math.abs(this.small) < SAFE) this.small += product;
    else this.large += BigInt(a) * BigInt(b);
  }

  get value(): bigint {
    return this.large + BigInt(this.small);
  }
}
