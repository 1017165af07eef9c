import { panels } from '../../src/index.js';

const TRUST = { 'datasheet-and-trace': 'datasheet and trace', 'vendor-trace': 'vendor trace' };

const code = (text) => `\`${text}\``;
const row = (...cells) => `| ${cells.join(' | ')} |`;

function rowOf(panel) {
  const modes = panel.modes.map((mode) => {
    const timed = `${mode} ${panel.refreshMs[mode] / 1000} s`;
    const lender = panel.borrowedModes[mode];
    if (lender) return `${timed} (borrowed from the ${lender})`;
    return panel.experimentalModes?.includes(mode) ? `${timed} (experimental)` : timed;
  });
  return row(
    [panel.id, ...panel.aliases].map(code).join(', '),
    panel.markings.join(', '),
    `${panel.width}×${panel.height}`,
    panel.palette.length > 4
      ? `${panel.palette.length} colours`
      : panel.palette.map((ink) => ink.name).join(', '),
    `${panel.chip} (${code(panel.controller)})`,
    modes.join(', '),
    TRUST[panel.trust],
  );
}

/** The text of docs/reference/panels.md. */
export function listing(): string {
  const header = [
    'Id and aliases',
    'On the box or ribbon',
    'Pixels',
    'Inks',
    'Chip',
    'Modes',
    'Trust',
  ];
  return `<!-- Generated from the catalogue and test/panels/listing.ts: npx vitest run test/panels/docs.test.ts -u -->

# Panels

The catalogue has ${panels.length} panels. Pass an id or alias, in any letter case, to \`getPanel()\`, \`new Display()\` or the
element's \`panel\` attribute. For any other panel, write a [definition](../guides/custom-panels.md).

**None has been tried on physical glass.** Tests compare the commands of each panel and mode with a recording of its
vendor's driver, or of GxEPD2 where there is none, and draw with them on the simulator. \`test/panels/differences.ts\` gives
the reason for each departure. The library also sends [a few things that no vendor does](../contributing/architecture.md#what-no-vendor-sends).

## Reading the table

| Column | Meaning |
| --- | --- |
| On the box or ribbon | Waveshare's product name, then part numbers and ribbon prints. On a Waveshare panel those are matched by size, inks and chip against GxEPD2's list, so they are hints. One ribbon can serve several panels |
| Pixels | Width × height in the native orientation |
| Chip | For a Waveshare panel, a common identification that no datasheet confirms. In brackets, the command set |
| Modes | With the time allowed: the longest that a source reports, or a generous allowance. The library waits on BUSY, so a quicker panel is done sooner. It gives up after twice that time, or 4 s if that is longer |
| Trust | *Datasheet and trace*: both back the entry. *Vendor trace*: only the driver does. A *borrowed* mode comes from a sibling panel, and an *experimental* one from no source. \`auto\` picks neither |

${row(...header)}
${row(...header.map(() => '---'))}
${panels.map(rowOf).join('\n')}

## Look-alikes

Revisions of one product need different ids. If the version is not on the box, show the test card with the newest first.

| Panel | How to choose |
| --- | --- |
| 4.2inch (B) V2 | It is sold with two chips. \`diagnose()\` tells them apart by BUSY: use \`waveshare-4in2b-v2\` or \`waveshare-4in2b-v2-uc\`. If red and white come out swapped with the latter, use \`waveshare-4in2b-v2-old-uc\` |
| 7.5inch V2 and (B) V2 | Waveshare has a separate driver for earlier batches; those are the \`-old\` ids |
| 3.7inch | The driver's one-bit waveform drives only the pixels that change, so here it is \`partial\`, and \`full\`, which has no recording of its own, is the grey sequence with two inks |
| 1.54inch, 2.13inch and 2.9inch with no version | These have the first-generation chips, whose \`partial\` is [our own method](../contributing/architecture.md#what-no-vendor-sends) |

## Not listed

Waveshare's 10.85inch, 10.85inch (G) and 13.3inch (E) need a second chip-select line. Three-colour panels have no partial
mode here, as none was recorded.

## Sources

| What | From |
| --- | --- |
| Commands | The panels' and chips' datasheets, Waveshare's drivers and Good Display's samples. Each panel's \`sources\` names its own |
| Waveform tables, where a panel's own is not used | Waveshare's e-Paper drivers and Adafruit's EPD library, both under the MIT licence |
| Ink colours | The GDEM0266T90 datasheet (black and white), OpenDisplay (four colours, also standing in for three), epdoptimize (six) and Pimoroni's Inky library (seven). The two greys are assumed |
`;
}
