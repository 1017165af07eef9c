import type { DisplayOptions, Panel } from 'epaper-panel';
import { DEFAULTS, type Settings } from '../settings.js';

/** The `Display` options that differ from the library's defaults. */
export function displayOptions(settings: Settings, panel: Panel): DisplayOptions {
  const { spiHz, threeWire, busyWired, dailyRefresh } = settings;
  return {
    // The library's own clock is the lower of these two.
    ...(spiHz < Math.min(DEFAULTS.spiHz, panel.limits.maxSpiHz) && { spiHz }),
    ...(threeWire && { threeWire }),
    ...(!busyWired && { busyWired }),
    ...(dailyRefresh && { dailyRefresh }),
  };
}
