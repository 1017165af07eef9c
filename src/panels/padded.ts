export function countBytes(row: string): number {
  return row.split(' ').reduce((sum, byte) => sum + Number(byte.split('*')[1] ?? 1), 0);
}

const zeros = (count: number) => (count > 0 ? [`00*${count}`] : []);

/** The bytes of a table of `count` rows of `width`, written without the zeros that end them. */
export function padded(rows: readonly string[], width: number, count: number): string {
  const filled = rows.flatMap((row) => [row, ...zeros(width - countBytes(row))]);
  return [...filled, ...zeros((count - rows.length) * width)].join(' ');
}
