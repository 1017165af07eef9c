import { EpaperError } from '../core/errors.js';
import type { Panel } from '../core/panel.js';
import { PANELS as jd796xxOthers } from './jd796xx/other-makers.js';
import { PANELS as jd796xxWaveshare } from './jd796xx/waveshare.js';
import { PANELS as spectra } from './spectra.js';
import { PANELS as ssd16xxAdafruit } from './ssd16xx/adafruit.js';
import { PANELS as ssd16xxGoodDisplay } from './ssd16xx/good-display.js';
import { PANELS as ssd16xxPimoroni } from './ssd16xx/pimoroni.js';
import { PANELS as ssd16xxLarge } from './ssd16xx/waveshare-large.js';
import { PANELS as ssd16xxSmall } from './ssd16xx/waveshare-small.js';
import { PANELS as ssd16xxThreeColour } from './ssd16xx/waveshare-three-colour.js';
import { PANELS as twoSelects } from './two-selects.js';
import { PANELS as uc8159 } from './uc8159.js';
import { PANELS as uc81xxAdafruit } from './uc81xx/adafruit.js';
import { PANELS as uc81xxGoodDisplay } from './uc81xx/good-display.js';
import { PANELS as uc81xxPimoroni } from './uc81xx/pimoroni.js';
import { PANELS as uc81xxLarge } from './uc81xx/waveshare-large.js';
import { PANELS as uc81xxSmall } from './uc81xx/waveshare-small.js';
import { PANELS as uc81xxThreeColour } from './uc81xx/waveshare-three-colour.js';

const listed = [
  ssd16xxGoodDisplay,
  jd796xxOthers,
  uc81xxGoodDisplay,
  uc8159,
  jd796xxWaveshare,
  spectra,
  ssd16xxAdafruit,
  ssd16xxPimoroni,
  ssd16xxSmall,
  ssd16xxLarge,
  ssd16xxThreeColour,
  uc81xxAdafruit,
  uc81xxPimoroni,
  uc81xxSmall,
  uc81xxLarge,
  uc81xxThreeColour,
  twoSelects,
].flat();

const hasDatasheet = (panel: Panel) => panel.trust === 'datasheet-and-trace';
const bySize = (a: Panel, b: Panel) =>
  (a.diagonalInches ?? 0) - (b.diagonalInches ?? 0) || (a.id < b.id ? -1 : 1);

/** Every listed panel: those with a datasheet first, then by size. */
export const panels: readonly Panel[] = [
  ...listed.filter(hasDatasheet),
  ...listed.filter((panel) => !hasDatasheet(panel)).sort(bySize),
];

const MAX_SUGGESTIONS = 6;
const MAX_ID_LENGTH = 80;

function squeeze(text: string): string {
  return text.toLowerCase().replace(/^epd|waveshare|[^a-z\d]/g, '');
}

/** The panels whose names share the longest start with what was asked for. */
function similarTo(id: string): Panel[] {
  for (let start = squeeze(id); start.length >= 3; start = start.slice(0, -1)) {
    const found = panels.filter((panel) =>
      [panel.id, ...panel.aliases, ...panel.markings].some((name) =>
        squeeze(name).startsWith(start),
      ),
    );
    if (found.length > 0) return found.slice(0, MAX_SUGGESTIONS);
  }
  return [];
}

/** The panel with this id or alias, in any letter case. Throws `unknown-panel`. */
export function getPanel(id: string): Panel {
  // Callers without types pass anything.
  const given: unknown = id;
  const asked = String(given).trim().slice(0, MAX_ID_LENGTH);
  const wanted = asked.toLowerCase();
  const found = panels.find((panel) => panel.id === wanted || panel.aliases.includes(wanted));
  if (found) return found;
  const similar = similarTo(asked).map((panel) => panel.id);
  const hint = similar.length > 0 ? ` Did you mean ${similar.join(', ')}?` : '';
  throw new EpaperError(
    'unknown-panel',
    `No panel is called "${asked}".${hint} Pick an id from \`panels\`, or load a definition with parsePanel().`,
  );
}
