/** `digits` is a number with more of them than a double holds. */
type CsvCell = string | number | boolean | null | undefined | { digits: string };

function field(cell: CsvCell): string {
  if (typeof cell === 'object' && cell !== null) return cell.digits;
  if (typeof cell !== 'string') return String(cell ?? '');
  // A spreadsheet would run text that starts like a formula. Numbers are passed as numbers, and keep their sign.
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line for each row. Text stays text when a spreadsheet opens it. */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  return rows.map((row) => `${row.map(field).join(',')}\n`).join('');
}
