// From the makers' examples and board files, GxEPD2's notes, and the board files of Meshtastic,
// CircuitPython and TRMNL. They say which driver a product takes; makers change glass between batches.

/** Something that is sold with a listed panel in it, by the name on its box. */
export interface Product {
  /** Who sells it. */
  readonly brand: string;
  /** What the box says, without the brand. */
  readonly name: string;
  /** The ids of the panels that it has been sold with, the likeliest first. Empty if it takes any. */
  readonly panels: readonly string[];
  /** The brand's own order numbers. */
  readonly shopNumbers?: readonly string[];
  /** Its id in `boards`, if it has a Pico's chip and so is its own bridge. */
  readonly board?: string;
  /** A processor that is wired to the panel and cannot be a bridge, such as `ESP32-S3`. */
  readonly processor?: string;
}

type Details = Pick<Product, 'shopNumbers' | 'board' | 'processor'>;

/** Each row is a name, panel ids with spaces between them, and whatever else is known. */
function brand(name: string, ...rows: [string, string, Details?][]): Product[] {
  return rows.map(([product, ids, details]) => ({
    brand: name,
    name: product,
    panels: ids.split(' ').filter(Boolean),
    ...details,
  }));
}

const numbered = (...shopNumbers: string[]) => ({ shopNumbers });
const ESP32 = { processor: 'ESP32' };
const ESP32_C3 = { processor: 'ESP32-C3' };
const ESP32_S3 = { processor: 'ESP32-S3' };
const NRF52840 = { processor: 'nRF52840' };

/** Modules and boards that carry a listed panel. A bare panel is found by its `markings`. */
export const products: readonly Product[] = [
  ...brand(
    'WeAct Studio',
    ['1.54inch e-paper module', 'gdeh0154d67'],
    ['2.13inch e-paper module', 'depg0213bn'],
    ['2.13inch three-colour e-paper module', 'waveshare-2in13b-v4'],
    ['2.9inch e-paper module', 'depg0290bs'],
    // Its examples drive the red glass as the yellow GDEM029C90. The first id sends the same, in red.
    ['2.9inch three-colour e-paper module', 'waveshare-2in9b-v4 gdem029c90'],
    ['4.2inch e-paper module', 'waveshare-4in2-v2'],
  ),
  ...brand(
    'Pimoroni',
    ['Badger 2040', 'pimoroni-badger-2040', { board: 'badger-2040' }],
    ['Badger 2040 W', 'pimoroni-badger-2040', { board: 'badger-2040-w' }],
    ['Badger 2350', 'waveshare-2in7-v2', { board: 'badger-2350' }],
    ['Pico Inky Pack', 'pimoroni-inky-pack', { board: 'pico-inky-pack' }],
    ['Inky Frame 4.0inch', 'waveshare-4in01f', { board: 'inky-frame-4in0' }],
    ['Inky Frame 5.7inch', 'waveshare-5in65f', { board: 'inky-frame-5in7' }],
    ['Inky Frame 7.3inch', 'waveshare-7in3f', { board: 'inky-frame-7in3' }],
    ['Inky Frame 7.3inch Spectra 6', 'waveshare-7in3e', { board: 'inky-frame-7in3-spectra' }],
  ),
  ...brand(
    'Waveshare',
    ['PhotoPainter', 'waveshare-7in3f', { board: 'photopainter' }],
    ['PhotoPainter (B)', 'waveshare-7in3e', { board: 'photopainter-b' }],
    ['RP2350-Touch-ePaper-1.54', 'waveshare-1in54-v2', { board: 'rp2350-touch-epaper-1in54' }],
    ['ESP32-S3-PhotoPainter', 'waveshare-7in3e', ESP32_S3],
    ['e-Paper ESP32 Driver Board', '', ESP32],
  ),
  ...brand(
    'Adafruit',
    ['1.54inch eInk breakout', 'adafruit-154-mono-d67 adafruit-154-mono-d27', numbered('4196')],
    ['1.54inch Tri-Color eInk breakout', 'adafruit-154-tricolor-z17', numbered('3625')],
    [
      '2.13inch eInk FeatherWing or Bonnet',
      'adafruit-213-grayscale4-mfgn adafruit-213-mono-bn adafruit-213-mono-b72',
      numbered('4195', '4687'),
    ],
    [
      '2.13inch eInk breakout or bare display',
      'adafruit-213-grayscale4-mfgn adafruit-213-mono-bn adafruit-213-mono-b72',
      numbered('4197', '6383'),
    ],
    [
      '2.13inch Tri-Color eInk breakout or FeatherWing',
      'adafruit-213-tricolor-z16',
      numbered('4086', '4128'),
    ],
    ['2.13inch flexible eInk', 'adafruit-213-mono-m21 gdew0213i5f', numbered('4243')],
    ['2.66inch bare eInk display', 'adafruit-266-grayscale4-mfgn', numbered('6392')],
    [
      '2.9inch Grayscale eInk FeatherWing or breakout',
      'adafruit-290-grayscale4-eaamfgn adafruit-290-grayscale4-t5',
      numbered('4777'),
    ],
    ['2.9inch flexible eInk', 'adafruit-290-mono-m06 gdew029t5', numbered('4262')],
    ['4.2inch bare eInk display', 'adafruit-420-grayscale4-mfgn', numbered('6381')],
    ['5.83inch bare eInk display', 'adafruit-583-mono-aaamfgn', numbered('6397')],
    ['7.5inch bare eInk display', 'adafruit-750-mono-aaamfgn', numbered('6396')],
    ['7.5inch bare Tri-Color eInk display', 'adafruit-750-tricolor-aabmfgnr', numbered('6415')],
    [
      'MagTag',
      'adafruit-290-grayscale4-eaamfgn adafruit-290-grayscale4-t5',
      { ...numbered('4800'), processor: 'ESP32-S2' },
    ],
  ),
  ...brand(
    'LilyGo',
    ['TTGO T5 1.5inch', 'depg0150bn', ESP32],
    ['TTGO T5 2.13inch', 'depg0213bn', ESP32],
    ['TTGO T5 2.66inch', 'depg0266bn', ESP32],
    ['TTGO T5 2.9inch', 'depg0290bs', ESP32],
    ['T3-S3 E-Paper', 'depg0213bn', ESP32_S3],
    ['T-Deck Pro', 'gdeq031t10', ESP32_S3],
    ['T-Echo', 'gdeh0154d67', NRF52840],
  ),
  ...brand(
    'Elecrow',
    ['CrowPanel 2.9inch', 'gdey029t94', ESP32_S3],
    ['CrowPanel 3.7inch', 'gdey037t03', ESP32_S3],
    ['CrowPanel 4.2inch', 'gye042a87 waveshare-4in2-v2', ESP32_S3],
    ['CrowPanel 5.79inch', 'waveshare-5in79', ESP32_S3],
    ['ThinkNode M1', 'gdeh0154d67', NRF52840],
    ['ThinkNode M5', 'gdeh0154d67', ESP32_S3],
  ),
  ...brand(
    'Heltec',
    ['Wireless Paper V1', 'depg0213bn', ESP32_S3],
    ['Vision Master E290', 'depg0290bs', ESP32_S3],
    ['MeshPocket', 'gdem0213b74', NRF52840],
  ),
  ...brand(
    'Seeed Studio',
    ['reTerminal E1001', 'waveshare-7in5-v2', ESP32_S3],
    ['reTerminal E1002', 'waveshare-7in3e', ESP32_S3],
    ['reTerminal E1004', 'waveshare-13in3e', ESP32_S3],
    ['XIAO ePaper Display Board EE04', '', ESP32_S3],
    ['Wio Tracker L1 E-Ink', 'gdem0213b74', NRF52840],
  ),
  ...brand('TRMNL', ['e-paper display', 'waveshare-7in5-v2', ESP32_C3]),
  ...brand('Lolin', ['2.13inch Tri-Color e-Paper Shield', 'waveshare-2in13b-v4']),
  ...brand('RAKwireless', ['RAK4631 with e-paper', 'depg0213bn', NRF52840]),
  ...brand('Makerfabs', ['MakePython nRF52840 e-ink', 'gdew029t5d', NRF52840]),
];
