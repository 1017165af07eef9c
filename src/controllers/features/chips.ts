import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';

const DOCUMENTED = [
  { chip: 'SSD1680', controller: 'ssd16xx' },
  { chip: 'UC8151', controller: 'uc81xx' },
  { chip: 'UC8159', controller: 'uc8159' },
  { chip: 'JD79667', controller: 'jd796xx' },
] as const;

/** The chips whose registers are known bit by bit from a datasheet. */
export type DocumentedChip = (typeof DOCUMENTED)[number]['chip'];

export function unsupported(panel: Panel, what: string, instead = 'Leave it out.'): EpaperError {
  return new EpaperError(
    'unsupported',
    `No datasheet gives ${what} for the ${panel.chip} of ${panel.name}. ${instead}`,
  );
}

export function documentedChip(panel: Panel, what: string): DocumentedChip {
  const known = DOCUMENTED.find(({ chip }) => panel.chip.toUpperCase().startsWith(chip));
  if (known?.controller === panel.controller) return known.chip;
  throw unsupported(panel, what, 'If you have one, use a custom panel or a raw program.');
}

/** A quantity that a register holds as a whole number of steps. */
export interface Scale {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

export function assertOnScale(name: string, value: number, { min, max, step }: Scale): void {
  const steps = value / step;
  if (value >= min && value <= max && Math.abs(steps - Math.round(steps)) < 1e-6) return;
  throw new EpaperError(
    'bad-argument',
    `${name} is ${value}, but this chip takes ${min} to ${max} in steps of ${step}. Choose one of those.`,
  );
}

/** VCOM in volts is `zero - code × unit`. */
const VCOM: Record<DocumentedChip, Scale & { zero: number; unit: number }> = {
  SSD1680: { min: -3, max: -0.2, step: 0.1, zero: 0, unit: 0.025 },
  UC8151: { min: -3, max: -0.1, step: 0.05, zero: -0.1, unit: 0.05 },
  UC8159: { min: -4, max: -0.1, step: 0.05, zero: 0, unit: 0.05 },
  JD79667: { min: -4, max: 0, step: 0.05, zero: 0, unit: 0.05 },
};

export function encodeVcom(chip: DocumentedChip, volts: number): number {
  assertOnScale('settings.vcom', volts, VCOM[chip]);
  return Math.round((VCOM[chip].zero - volts) / VCOM[chip].unit);
}

export function decodeVcom(chip: DocumentedChip, code: number): number | undefined {
  const { zero, unit, min } = VCOM[chip];
  const volts = Math.round(1000 * (zero - code * unit)) / 1000;
  return volts >= min ? volts : undefined;
}
