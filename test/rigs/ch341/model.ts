import type { PanelPins } from '../../../src/simulator/pins.js';
import { BLUE_BOARD, Chip, type Wiring } from './chip.js';
import { Ch341Device } from './device.js';
import { Endpoints } from './endpoints.js';
import { ChipTime } from './time.js';

export interface ModelOptions {
  /** The lines that are not wired as on the blue board. `null` leaves one open. */
  wiring?: Partial<Wiring>;
  /** Follow the wall clock, as is needed behind a browser. Time is virtual otherwise. */
  realTime?: boolean;
}

/** A CH341A in front of whatever `makePanel` builds on the chip's clock. */
export function ch341With<T extends { pins: PanelPins }>(
  makePanel: (now: () => number) => T,
  { wiring, realTime = false }: ModelOptions = {},
) {
  const clock = new ChipTime(realTime);
  const panel = makePanel(clock.now);
  const chip = new Chip(panel.pins, { ...BLUE_BOARD, ...wiring }, clock);
  const endpoints = new Endpoints(chip, clock);
  const device = new Ch341Device(endpoints);
  return { device, clock, panel, chip, endpoints, violations: chip.violations };
}
