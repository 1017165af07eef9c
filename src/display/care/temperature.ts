import type { ChipSettings } from '../../controllers/chip-settings.js';
import { datasheetOf, familyOf } from '../../controllers/index.js';
import { answerTo } from '../../controllers/reads.js';
import { sentTo } from '../../controllers/recipe/instruction.js';
import { hasPixels, untilPulse } from '../../controllers/wiring-checks.js';
import type { RunResult } from '../../core/bridge.js';
import { EpaperError } from '../../core/errors.js';
import type { Panel } from '../../core/panel.js';
import type { Program } from '../../core/program.js';
import { hasCode } from '../errors.js';
import type { IoOptions } from '../io/panel-io.js';
import type { Session } from '../io/session.js';

/** The chips themselves are rated for no more, so a reading at or past these is nonsense. */
const [TOO_COLD, TOO_HOT] = [-40, 85];
/** How far two readings in a row may differ. */
const AGREEMENT = 2;

interface Measurement {
  readonly celsius?: number;
  /** How many steps of the load have gone out for it, and still hold. */
  readonly sent: number;
}

function isOutOfRange({ limits: { temperature } }: Panel, celsius: number): boolean {
  return !!temperature && (celsius < temperature[0] || celsius > temperature[1]);
}

/**
 * Reads the sensor at the first point of `load` where it works. If that hangs or gives nonsense,
 * the temperature is unknown and the chip is reset. `status` is what the chip answered on waking.
 */
export async function measureTemperature(
  { io, begin }: Session,
  load: Program,
  { status, settings }: { status: Uint8Array; settings: ChipSettings },
  options: IoOptions,
): Promise<Measurement> {
  const { panel, state } = io;
  const { sensorNeedsPower, temperature } = familyOf(panel);
  const opening = sensorNeedsPower ? untilPulse(panel, load) : [];
  // By then the load has chosen the sensor.
  const query = temperature(sensorNeedsPower ? {} : settings);
  const isPossible = query.program.length > 0 && (!sensorNeedsPower || opening.length > 0);
  if (!isPossible || state.known.sensorHangs) return { sent: 0 };

  const believed = (result: RunResult) => {
    const celsius = answerTo(query, result) ?? NaN;
    // A stuck data line gives the same byte whatever is asked.
    const isStuck = new Set([status, ...result.reads].flatMap((bytes) => [...bytes])).size === 1;
    return !isStuck && celsius > TOO_COLD && celsius < TOO_HOT ? celsius : NaN;
  };
  const probe = [...sentTo(panel, 'first', query.program), io.idle];
  let ahead: Program = [...begin, ...opening];
  try {
    const sending = hasPixels(panel, opening) ? options : {};
    const celsius = believed(await io.run([...ahead, ...probe], sending));
    ahead = [];
    // Noise does not repeat, so a reading that could refuse the refresh is taken twice.
    const again = isOutOfRange(panel, celsius) ? believed(await io.run(probe)) : celsius;
    if (Math.abs(again - celsius) <= AGREEMENT) return { celsius, sent: opening.length };
  } catch (error) {
    if (!hasCode(error, 'busy-timeout') || (error.step ?? Infinity) < ahead.length) throw error;
    state.known.sensorHangs = true;
  }
  await io.run(io.reset);
  return { sent: 0 };
}

/** Only the chip's own datasheet shows that a reading is valid, so only then can it refuse. */
export function assertTemperature(panel: Panel, celsius: number): void {
  const { temperature: range } = panel.limits;
  if (!range || !isOutOfRange(panel, celsius) || !datasheetOf(panel)) return;
  throw new EpaperError(
    'temperature',
    `The panel measures ${celsius} °C, and ${panel.name} is made for ${range.join(' to ')} °C. Let it ${celsius < range[0] ? 'warm up' : 'cool down'}, or force the refresh, which may shorten its life.`,
    { fromCheck: true },
  );
}
