// What the firmware's statuses, and its silences, mean to a user.
import { EpaperError } from '../../core/errors.js';
import type { Step } from '../../core/program.js';
import { PICO, STATUS } from './protocol.js';

export const INSTALL_STEP =
  "Hold the board's BOOTSEL button while plugging it in, and copy this library's firmware.uf2 to the drive RPI-RP2, or RP2350 on a Pico 2.";
const CHECK_WIRING = 'Check the wiring and the choice of panel.';

export function linkError(what: string, cause?: unknown): EpaperError {
  const message = `${what}. Try again; if it recurs, use another USB cable or port.`;
  return new EpaperError('link-error', message, { cause });
}

export function notTheFirmware(): EpaperError {
  const message = `This device does not answer as an epaper-panel bridge. Choose another, or install the firmware: ${INSTALL_STEP}`;
  return new EpaperError('wrong-device', message);
}

export function firmwareTooOld(release: number, feature: string): EpaperError {
  const message = `This needs newer firmware: release ${release}, which the board has, lacks ${feature}. Update it. ${INSTALL_STEP}`;
  return new EpaperError('firmware-version', message);
}

export function takenOver(): EpaperError {
  const message = `Another page or program has taken over the ${PICO}. Close it, and connect again.`;
  return new EpaperError('disconnected', message);
}

/** For a result other than success. `step` is the one that did not complete, at `index`. */
export function runFailure(status: number, step?: Step, index?: number): EpaperError {
  const details = index === undefined ? {} : { step: index };
  switch (status) {
    case STATUS.noResponse: {
      const message = `BUSY never went active, so the panel did not start. ${CHECK_WIRING}`;
      return new EpaperError('no-response', message, details);
    }
    case STATUS.busyTimeout: {
      const after = step?.op === 'wait' ? ` after ${step.timeoutMs} ms` : '';
      const message = `BUSY was still active${after}. ${CHECK_WIRING}`;
      return new EpaperError('busy-timeout', message, details);
    }
    case STATUS.interrupted: {
      const message = `The page fell silent, so the ${PICO} made the panel safe and stopped. Start the refresh again.`;
      return new EpaperError('interrupted', message, details);
    }
    case STATUS.damaged:
      return linkError(`Data was damaged or lost on its way to the ${PICO}, which stopped there`);
    case STATUS.badArgument: {
      const message =
        'The firmware refused a step as out of range or misplaced. Correct the program.';
      return new EpaperError('bad-argument', message, details);
    }
    default: {
      const message = `The firmware cannot run this program (status ${status}). ${INSTALL_STEP}`;
      return new EpaperError('firmware-version', message, details);
    }
  }
}
