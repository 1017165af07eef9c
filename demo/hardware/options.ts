import { DEFAULT_PINS, type DisplayOptions, type Line, type Panel } from 'epaper-panel';
import { DEFAULTS, type Settings } from '../settings.js';
import { bridgeKind, pinMap, readyMadeBoard } from './pinouts.js';

/** Spans the usual intervals of a live source. It is fixed, as a change makes a new `Display`. */
const KEEP_AWAKE_MS = 20 * 60_000;

/** The options of `requestBridge`: a ready-made board, or the pins that are not the default. */
export function bridgeOptions(settings: Settings, panel: Panel) {
  const kind = bridgeKind(settings);
  const board = readyMadeBoard(settings)?.id;
  const moved = Object.entries(board ? {} : pinMap(settings, panel)).filter(
    ([line, pin]) => pin !== DEFAULT_PINS[kind][line as Line],
  );
  return { kind, board, pins: Object.fromEntries(moved) };
}

/** The `Display` options that differ from the library's defaults. */
export function displayOptions(settings: Settings, panel: Panel): DisplayOptions {
  const { kind, spiHz, dailyRefresh, uncheckedPanels } = settings;
  // A ready-made board hides these controls, so what was set for other wiring must not count.
  const { threeWire, busyWired } = readyMadeBoard(settings) ? DEFAULTS : settings;
  return {
    // The library's own clock is the lower of these two.
    ...(spiHz < Math.min(DEFAULTS.spiHz, panel.limits.maxSpiHz) && { spiHz }),
    ...(threeWire && { threeWire }),
    ...(!busyWired && { busyWired }),
    ...(dailyRefresh && { dailyRefresh }),
    ...(settings.mode === 'partial' && { limitPartials: true }),
    ...(uncheckedPanels.includes(panel.id) && { checks: false }),
    ...((kind === 'clock' || kind === 'url') && { keepAwakeMs: KEEP_AWAKE_MS }),
  };
}
