// The code in this folder runs as it is on a Float64Array, and is also compiled to WebAssembly, which is fast
// from its first call. So it keeps to what AssemblyScript knows: numbers, loops and plain functions.
// An array is the offset of its first entry, and a record is an array of integers whose fields an enum names.
export type Int = number;
export type Real = number;

let reals: Float64Array = new Float64Array(0);
let ints: Int32Array = new Int32Array(0);

/** Two views of the buffer that the following calls work on. */
export function useMemory(realView: Float64Array, intView: Int32Array): void {
  reals = realView;
  ints = intView;
}

export function real(at: Int): Real {
  return reals[at];
}

export function setReal(at: Int, value: Real): void {
  reals[at] = value;
}

export function int(at: Int): Int {
  return ints[at];
}

export function setInt(at: Int, value: Int): void {
  ints[at] = value;
}

export function truncate(value: Real): Int {
  return value | 0;
}
