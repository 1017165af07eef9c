import { panels, products } from '../../src/index.js';

const code = (text) => `\`${text}\``;
const row = (cells) => `| ${cells.join(' | ')} |`;
const table = (header, rows) => [header, header.map(() => '---'), ...rows].map(row).join('\n');

function inksOf({ palette }) {
  if (palette.length > 3) return `${palette.length} colours`;
  return palette.length === 3 ? `with ${palette[2].name}` : 'black, white';
}

function modesOf({ modes, borrowedModes, experimentalModes = [] }) {
  const mark = (mode) => (borrowedModes[mode] ? '¹' : experimentalModes.includes(mode) ? '²' : '');
  return modes.map((mode) => mode + mark(mode)).join(', ');
}

function panelTable(listed) {
  const rows = listed.map((panel) => [
    [panel.id, ...panel.aliases].map(code).join(', '),
    panel.markings.filter((marking) => marking.toLowerCase() !== panel.id).join(', '),
    `${panel.diagonalInches}″, ${panel.width}×${panel.height}`,
    inksOf(panel),
    `${panel.chip.replace('unnamed chip', 'unnamed')} (${code(panel.controller)})`,
    modesOf(panel),
    `${panel.refreshMs.full / 1000} s`,
  ]);
  return table(
    ['Id and aliases', 'On the box or ribbon', 'Size', 'Inks', 'Chip', 'Modes', 'Time'],
    rows,
  );
}

const hasDatasheet = (panel) => panel.trust === 'datasheet-and-trace';
const makerOf = (panel) => /^(waveshare|adafruit|pimoroni)-/.exec(panel.id)?.[1];
const tracedBy = (maker) =>
  panelTable(panels.filter((panel) => !hasDatasheet(panel) && makerOf(panel) === maker));

function productTable() {
  const rows = products.map(({ brand, name, panels: ids, shopNumbers, board, processor }) => [
    `${brand} ${name}${shopNumbers ? ` (${shopNumbers.join(', ')})` : ''}`,
    ids.map(code).join(', ') || 'any',
    board ? `board ${code(board)}` : processor ? `no: ${processor}` : 'add one',
  ]);
  return table(['Product', 'Panel, the likeliest first', 'Bridge'], rows);
}

/** The text of docs/reference/panels.md. */
export function listing(): string {
  const idCount = panels.flatMap(({ id, aliases }) => [id, ...aliases]).length;
  return `<!-- Generated from the catalogue and test/panels/listing.ts: npx vitest run test/panels/docs -u -->

# Panels

\`\`\`ts run
import { getPanel, loadPanel } from 'epaper-panel';

const panel = getPanel('GDEY029T94');
console.log(panel.width, panel.height, panel.modes.join()); // 128 296 full,fast,partial

// In a bundle, this downloads only the part of the catalogue that holds the panel.
const badger = await loadPanel('pimoroni-badger-2040');
console.log(badger.name); // Pimoroni Badger 2040
\`\`\`

The catalogue has ${panels.length} panels under ${idCount} ids. Whatever takes a panel takes any of its ids, in any letter case. If you
know only the name on the box, look under [Products](#products). For a panel that is not listed, write a
[definition](../guides/custom-panels.md).

## Reading the tables

The size is in the panel's native orientation. The time is what the library allows for a full refresh: the longest that a
source reports, or a generous guess. The name in brackets after the chip is its command set. One ribbon print can serve several panels.

A mode marked ¹ is borrowed from a sibling panel, and one marked ² is experimental, because no driver does it that way. \`auto\`
picks neither. On a panel with three inks, \`partial\` draws only black and white. You must ask for it by name, and it becomes a
full refresh if the old or the new picture has the third ink.

The first table's trust level is \`datasheet-and-trace\`, and that of all others is \`vendor-trace\`. Tests compare every reset and
every mode with a [trace](glossary.md), allowing only
[the listed differences](../contributing/architecture.md#what-no-vendor-sends), and draw with them on the simulator.

A panel's \`reset\` is the shortest that a driver for that very panel uses, with its maker's number of pulses. Some Waveshare
boards lose power while RST is low, so on those use the \`waveshare-\` id if there is one.

## With a datasheet

${panelTable(panels.filter(hasDatasheet))}

## Waveshare

These follow Waveshare's drivers. The chips are common identifications that no datasheet confirms. A part number that is an alias
is the same panel; the other part numbers and ribbon prints are hints from GxEPD2's list.

${tracedBy('waveshare')}

Revisions of one product need different ids. If the box gives no version, show the test card with the newest first. The \`-old\`
ids are for earlier batches. The 4.2inch (B) V2 is sold with two chips, which \`diagnose()\` tells apart: use
\`waveshare-4in2b-v2\` or \`waveshare-4in2b-v2-uc\`, and if the latter swaps red and white, \`waveshare-4in2b-v2-old-uc\`.

The 3.7inch driver's black-and-white waveform drives only the pixels that change, so here it is \`partial\`. That panel's \`full\` is
its grey sequence with two inks, and has no trace of its own.

## Good Display, DKE and other bare panels

These follow GxEPD2. \`gdeh0576t81\` always uses its waveform for 20 to 30 °C.

${tracedBy(undefined)}

## Adafruit

These follow Adafruit's EPD library, and each id names its \`ThinkInk_\` class. If the picture is shifted by eight pixels, try
another id of the same size and inks.

${tracedBy('adafruit')}

## Pimoroni

These follow Pimoroni's libraries. The Inky pHAT and wHAT have been sold with several chips under one name.

${tracedBy('pimoroni')}

## Products

\`products\` has this table as data. Makers change the glass between batches. A board with a Pico's chip is its own bridge, a plain
module needs one, and a board with another processor cannot be one.

${productTable()}

## Not listed

The DEPG0290BS and most of Good Display's older panels have no \`partial\` here, because its only waveform table is under the GPL.
For the same reason the ED037TC1, GDE0213B1, GDEH0213B73, GDEW0154M09 and SE0420NQ04, and Adafruit's 2.9″ with the FPC-7519 ribbon,
have no ids. Another driver may list the same part number or ribbon print.

## Sources

Each panel's \`sources\` names its datasheets and drivers, and [NOTICE.md](../../NOTICE.md) credits the waveform tables. The ink
colours are from the GDEM0266T90 datasheet (black and white), OpenDisplay (four colours, which also stand in for three), epdoptimize
(six) and Pimoroni's Inky library (seven). The two greys are assumed.
`;
}
