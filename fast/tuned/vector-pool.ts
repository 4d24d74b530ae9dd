import { maxNorm, swapEntries } from '../vectors.js';

/** An entry this far below the largest that its vector has held is less than the rounding already made. */
const NEGLIGIBLE = 2 ** -60;

/** Every vector that a splitting has handed out, so that it can move or retire an entry in all of them at once. */
export class VectorPool {
  private readonly vectors: Float64Array[] = [];
  private readonly fading: { vector: Float64Array; floor: number }[] = [];

  constructor(private readonly capacity: number) {}

  /** A `held` vector keeps its value at a retired entry. The others must be zero there. */
  create(held = false): Float64Array {
    const vector = new Float64Array(this.capacity);
    this.vectors.push(vector);
    if (!held) this.fading.push({ vector, floor: 0 });
    return vector;
  }

  swap(a: number, b: number): void {
    for (const vector of this.vectors) swapEntries(vector, a, b);
  }

  /** Notes the size of each vector's entries from `start` to `end`, for `hasFaded`. */
  measure(start: number, end: number): void {
    for (const item of this.fading)
      item.floor = Math.max(item.floor, NEGLIGIBLE * maxNorm(end, item.vector, Infinity, start));
  }

  /** Sets the entry to zero wherever it is negligible, and returns true if it then is zero in all. */
  hasFaded(entry: number): boolean {
    let faded = true;
    for (const { vector, floor } of this.fading) {
      if (Math.abs(vector[entry]) <= floor) vector[entry] = 0;
      else faded = false;
    }
    return faded;
  }
}
