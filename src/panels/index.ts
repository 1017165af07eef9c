import { EpaperError } from '../core/errors.js';
import type { Panel } from '../core/panel.js';
import { DOCUMENTED_PANELS } from './documented.js';
import { JD796XX_PANELS } from './jd796xx/waveshare.js';
import { SPECTRA_PANELS } from './spectra.js';
import { LARGE_SSD16XX_PANELS } from './ssd16xx/waveshare-large.js';
import { SMALL_SSD16XX_PANELS } from './ssd16xx/waveshare-small.js';
import { THREE_COLOUR_SSD16XX_PANELS } from './ssd16xx/waveshare-three-colour.js';
import { UC8159_PANELS } from './uc8159.js';
import { LARGE_UC81XX_PANELS } from './uc81xx/waveshare-large.js';
import { SMALL_UC81XX_PANELS } from './uc81xx/waveshare-small.js';
import { THREE_COLOUR_UC81XX_PANELS } from './uc81xx/waveshare-three-colour.js';

const bySize = (a: Panel, b: Panel) =>
  (a.diagonalInches ?? 0) - (b.diagonalInches ?? 0) || (a.id < b.id ? -1 : 1);

/** Every listed panel: those with a datasheet first, then by size. */
export const panels: readonly Panel[] = [
  ...DOCUMENTED_PANELS,
  ...[
    ...SMALL_SSD16XX_PANELS,
    ...LARGE_SSD16XX_PANELS,
    ...THREE_COLOUR_SSD16XX_PANELS,
    ...SMALL_UC81XX_PANELS,
    ...LARGE_UC81XX_PANELS,
    ...THREE_COLOUR_UC81XX_PANELS,
    ...UC8159_PANELS,
    ...JD796XX_PANELS,
    ...SPECTRA_PANELS,
  ].sort(bySize),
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
