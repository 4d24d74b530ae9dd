import { InputError } from './errors.js';

export const MEBIBYTE = 2 ** 20;

/** Each limit is far above real use, and low enough that reaching it does not exhaust Node's heap. */
export const LIMITS = {
  /** Also the decompressed size. V8's longest string is 512 MiB. */
  fileBytes: 400 * MEBIBYTE,
  /** Of a text table, and the rows of a binary one. */
  tableLines: 2_000_000,
  tableColumns: 2_000_000,
  /** JSON.parse holds every value on the heap at once. */
  jsonValues: 20_000_000,
  jsonContainers: 3_000_000,
  /** Entries of one matrix. */
  entries: 50_000_000,
  /** The side of a matrix that is factorised: 8,000² doubles are 512 MB. */
  factorSide: 8_000,
  /** Length of one vector, or edges of one graph. */
  dimension: 10_000_000,
  /** Nonzero coefficients in a lasso certificate. The exact solve is cubic: minutes at this size. */
  certifiedSupport: 1_000,
  protocolLineBytes: 64 * MEBIBYTE,
  /** What an adapter may log while it answers one request. */
  logBytes: 16 * MEBIBYTE,
  /** At 50 digits, where an entry takes up to 820 bytes. It falls in proportion as the digits rise. */
  referenceEntries: 3_000_000,
  minPrecision: 20,
  maxPrecision: 1_000,
} as const;

export function checkLimit(what: string, value: number, limit: number): void {
  if (value > limit) {
    const [found, most] = [value, limit].map((count) => count.toLocaleString('en-US'));
    // Readers stop counting one past the limit.
    const excess = value === limit + 1 ? 'is over the limit of' : `is ${found}; the limit is`;
    throw new InputError('limit', `${what} ${excess} ${most}`);
  }
}

/** Checked before a table's memory is allocated. */
export function checkTableSize(rows: number, columns: number): void {
  if (rows === 0 || columns === 0) throw new InputError('shape', 'it holds no data');
  checkLimit('the number of rows', rows, LIMITS.tableLines);
  checkLimit('the number of columns', columns, LIMITS.tableColumns);
  checkLimit('the number of cells', rows * columns, LIMITS.entries);
}
