import { isAnswered, statusProbe } from '../controllers/features/probes.js';
import { EpaperError } from '../core/errors.js';
import { CUT_OFF, isFloating, resetUntilIdle, SAMPLE_BUSY } from './reset.js';
import type { Wire } from './wire.js';

function noPanel(): EpaperError {
  return new EpaperError(
    'no-panel',
    'Nothing drives the BUSY line, so no panel seems to be there. Check that the ribbon is latched and the right way up, that VCC and PWR have 3.3 V, and that BUSY is wired.',
  );
}

function wrongIdleLevel({ panel, bridge }: Wire): EpaperError {
  const level = panel.busyLevel ? 'high' : 'low';
  // Without a pull-down, an open line reads high too.
  const missing = panel.busyLevel && !bridge.info.canPull ? 'no panel is connected, ' : '';
  return new EpaperError(
    'wrong-panel',
    `BUSY stays ${level} after a reset, which ${panel.name} would not do, so nothing was configured. Either ${missing}the panel has a controller of another family, or BUSY, RST or PWR is miswired. Check the model on the ribbon, or run the diagnosis.`,
  );
}

/**
 * Resets the chip and makes sure that it idles as this panel's would, before anything configures
 * it: a setting on one family programs OTP on another. Resolves to whether reads get through.
 */
export async function wake(wire: Wire): Promise<boolean> {
  const { panel } = wire;
  const idle = resetUntilIdle(panel.busyLevel);
  const result = await wire.attempt([...idle, ...SAMPLE_BUSY, ...statusProbe(panel)]);
  const { samples } = result ?? (await wire.run(SAMPLE_BUSY));
  const floating = isFloating(wire, samples);
  if (result && !floating) return isAnswered(result.reads);
  await wire.run(CUT_OFF);
  throw floating ? noPanel() : wrongIdleLevel(wire);
}
