// Every double is an integer times a power of two, so BigInt can compute with it exactly.

const bits = new DataView(new ArrayBuffer(8));

/** value = mantissa·2^exponent, with an odd mantissa unless the value is 0. */
function decompose(value: number): [mantissa: number, exponent: number] {
  if (value === 0) return [0, 0];
  bits.setFloat64(0, value);
  const [high, low] = [bits.getUint32(0), bits.getUint32(4)];
  const biased = (high >>> 20) & 0x7ff;
  let mantissa = ((high & 0xfffff) + (biased === 0 ? 0 : 0x100000)) * 2 ** 32 + low;
  let exponent = Math.max(biased, 1) - 1075;
  for (; mantissa % 2 === 0; exponent++) mantissa /= 2;
  return [Math.sign(value) * mantissa, exponent];
}

/** The full decimal expansion of a finite double. */
export function exactDecimal(value: number): string {
  const [mantissa, exponent] = decompose(value);
  if (exponent >= 0) return `${BigInt(mantissa) << BigInt(exponent)}`;
  return `${BigInt(mantissa) * 5n ** BigInt(-exponent)}e${exponent}`;
}

/** The values as integers over one common power of two. */
export function toIntegers(values: ArrayLike<number>): { integers: bigint[]; denominator: bigint } {
  const parts = Array.from(values, decompose);
  const lowest = parts.reduce((least, [, exponent]) => Math.min(least, exponent), 0);
  return {
    integers: parts.map(([mantissa, exponent]) => BigInt(mantissa) << BigInt(exponent - lowest)),
    denominator: 1n << BigInt(-lowest),
  };
}
