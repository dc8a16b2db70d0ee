/** Text is quoted, and has a mark before it if a spreadsheet would run it as a formula. */
function cell(value: string | number): string {
  if (typeof value === 'number') return String(value);
  return `"${value.replace(/^[=+@\t\r-]/, "'$&").replaceAll('"', '""')}"`;
}

export function csvLine(values: readonly (string | number)[]): string {
  return `${values.map(cell).join(',')}\r\n`;
}
