import type { Surroundings } from '../chip.js';
import * as layouts from '../waveform-tables.js';
import { outputsOf } from '../../glass/glass.js';

/** What sets one chip of the SSD16xx family apart. */
export interface Ssd16xxModel {
  readonly sources: number;
  readonly gates: number;
  readonly tableBytes: number;
  readonly tables: layouts.TableLayout;
  /** The length of command 37, if not 10. */
  readonly optionBytes?: number;
  /** X addresses count pixels, in two bytes, instead of bytes. */
  readonly pixelAddresses?: boolean;
  /** Y addresses are one byte. Drivers send two all the same, and the chip takes the first ones. */
  readonly byteRows?: boolean;
  /** Command 21 can move the picture to start at source 8. */
  readonly sourceRange?: boolean;
  /** The host reaches one plane only, and each refresh makes it the old one. */
  readonly alternatesPlanes?: boolean;
  /** Command 2F goes unanswered. */
  readonly hasNoStatus?: boolean;
}

const SSD1680 = { sources: 176, gates: 296, tableBytes: 153, tables: layouts.ssd1680Tables };
const SSD1675 = { tableBytes: 70, tables: layouts.fiveByteGroups(7), optionBytes: 7 };
const SSD1677 = { tableBytes: 105, tables: layouts.fiveByteGroups(10), pixelAddresses: true };
const IL3820 = { tableBytes: 30, tables: layouts.il3820Tables, alternatesPlanes: true };

const MODELS: Readonly<Record<string, Ssd16xxModel>> = {
  SSD1608: { ...IL3820, sources: 240, gates: 320, hasNoStatus: true },
  SSD1619: { ...SSD1675, sources: 400, gates: 300 },
  SSD1675: { ...SSD1675, sources: 160, gates: 296 },
  SSD1675A: { ...SSD1675, sources: 160, gates: 296 },
  SSD1675B: { sources: 160, gates: 296, tableBytes: 100, tables: layouts.fiveByteGroups(10) },
  SSD1677: { ...SSD1677, sources: 960, gates: 680 },
  SSD1680: { ...SSD1680, sourceRange: true },
  SSD1681: { ...SSD1680, sources: 200, gates: 200 },
  SSD1683: { sources: 400, gates: 300, tableBytes: 227, tables: layouts.ssd1683Tables },
  SSD1685: { sources: 200, gates: 384, tableBytes: 227, tables: layouts.ssd1683Tables },
  IL3820: { ...IL3820, sources: 240, gates: 320, hasNoStatus: true },
  IL3829: { ...IL3820, sources: 200, gates: 300, hasNoStatus: true },
  IL3895: { ...IL3820, sources: 150, gates: 250, tables: layouts.il3895Tables, byteRows: true },
};

/** The chip that the panel names, or else the smallest of today's that fits its glass. */
export function modelOf({ panel, quirks }: Surroundings): Ssd16xxModel {
  const [sources, gates] = outputsOf(panel);
  const fitting = [MODELS.SSD1680, MODELS.SSD1681, MODELS.SSD1683, MODELS.SSD1677].find(
    (model) => model && model.sources >= sources && model.gates >= gates,
  );
  const model = Object.hasOwn(MODELS, panel.chip) ? MODELS[panel.chip] : fitting;
  return {
    ...(model ?? { ...SSD1677, sources, gates }),
    ...(quirks.gates && { gates: quirks.gates }),
    ...(quirks.hasRedRam && { alternatesPlanes: false }),
  };
}
