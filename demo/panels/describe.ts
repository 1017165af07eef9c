import type { Panel, Trust } from 'epaper-panel';

export const TRUST: Record<Trust, string> = {
  'datasheet-and-trace': 'Checked against its datasheet and a vendor driver',
  'vendor-trace': 'Checked against a vendor driver',
  borrowed: 'Borrowed from a sibling panel',
  custom: 'Your own definition',
};

/** The pixels as a box gives them, longer side first. */
export function resolution({ width, height }: Panel): string {
  return `${Math.max(width, height)} × ${Math.min(width, height)}`;
}

export function inkNames({ palette }: Panel): string {
  return palette.map(({ name }) => name).join(', ');
}

export function sizeOf(panel: Panel): string {
  const { diagonalInches } = panel;
  return diagonalInches ? `${diagonalInches}″ · ${resolution(panel)}` : resolution(panel);
}

export function duration(ms: number): string {
  if (ms < 950) return `${(Math.max(ms, 100) / 1000).toFixed(1)} s`;
  return `${Math.round(ms / 1000)} s`;
}
