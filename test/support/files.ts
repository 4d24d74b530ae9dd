// Files as other programs save them.
export const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

export const joined = (rows, delimiter = ',', newline = '\n') =>
  rows.map((row) => row.join(delimiter) + newline).join('');

/** As numpy.save writes a matrix, or a vector. */
export function npy(values, { type = '<f8', fortran = false } = {}) {
  const isMatrix = Array.isArray(values[0]);
  const shape = isMatrix ? `(${values.length}, ${values[0].length})` : `(${values.length},)`;
  const header = `{'descr': '${type}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': ${shape}, }`;
  const flat = fortran ? values[0].flatMap((_, j) => values.map((row) => row[j])) : values.flat();
  const typed = { f8: Float64Array, f4: Float32Array, i4: Int32Array }[type.slice(1)].from(flat);
  const data = Buffer.from(typed.buffer);
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1'),
    type === '>f8' ? data.swap64() : data,
  ]);
}

export function matrixMarket(rows, format = 'array') {
  const entries = rows[0].flatMap((_, j) => rows.map((row, i) => [i + 1, j + 1, row[j]]));
  const listed = entries.filter(([, , value]) => value !== 0 && !Number.isNaN(value));
  const size = [rows.length, rows[0].length];
  const body =
    format === 'array'
      ? [size, ...entries.map(([, , value]) => [value])]
      : [[...size, listed.length], ...listed];
  return `%%MatrixMarket matrix ${format} real general\n% a comment\n${joined(body, ' ')}`;
}

/** Typed arrays as lists, for comparison. */
export const plain = (value) =>
  JSON.parse(JSON.stringify(value, (_, item) => (ArrayBuffer.isView(item) ? Array.from(item) : item)));
