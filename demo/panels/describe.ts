import type { Panel, Product, Trust } from 'epaper-panel';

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

/** The inks in a fixed order, so that two panels with the same ones give the same text. */
export function inkSet({ palette }: Panel): string {
  const rank = (name: string) => ['white', 'black'].indexOf(name);
  const names = palette.map(({ name }) => name).sort();
  return names.sort((a, b) => rank(b) - rank(a)).join(', ');
}

export const productName = ({ brand, name }: Product) => `${brand} ${name}`.trim();

export function sizeOf(panel: Panel): string {
  const { diagonalInches } = panel;
  return diagonalInches ? `${diagonalInches}″ · ${resolution(panel)}` : resolution(panel);
}

export function duration(ms: number): string {
  if (ms < 950) return `${(Math.max(ms, 100) / 1000).toFixed(1)} s`;
  return `${Math.round(ms / 1000)} s`;
}

/** A countdown, such as 2:59 or 1:00:00. */
export function timeLeft(ms: number): string {
  const seconds = Math.max(0, Math.ceil(ms / 1000));
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const padded = (part: number) => String(part).padStart(2, '0');
  return `${hours ? `${hours}:${padded(minutes)}` : minutes}:${padded(seconds % 60)}`;
}
