/** Makers file their quick waveforms under temperatures that no panel works at. */
export const LOWEST_FAST_TEMPERATURE = 80;

/** What every simulated glass measures as its VCOM. */
export const GLASS_VCOM_VOLTS = -1.5;

/** Two bytes: whole degrees in two's complement, then the fraction, cut to `1 / steps`. */
export function temperatureBytes(celsius: number, steps: number): number[] {
  const word = (Math.floor(celsius * steps) * 256) / steps;
  return [(word >> 8) & 0xff, word & 0xff];
}
