// Pimoroni's boards, named without their prefix. differences.ts explains the notation.

const BADGER = 'badger-2040.full badger-2040.fast badger-2040.partial';
const PACK = 'inky-pack.full inky-pack.fast inky-pack.partial';
const LATER_COLOUR_PHATS = 'inky-phat-ssd1608-red.full inky-phat-ssd1608-yellow.full';
const LATER_PHATS = `inky-phat-ssd1608-black.full ${LATER_COLOUR_PHATS}`;
const LATER = `${LATER_PHATS} inky-what-ssd1683-black.full inky-what-ssd1683-red.full
  inky-what-ssd1683-yellow.full`;
const UC8159 = 'inky-impression-4.full inky-impression-5in7.full';
const first = (board) =>
  ['black', 'red', 'red-ht', 'yellow'].map((ink) => `inky-${board}-${ink}.full`).join(' ');
const unpadded = (cmd, codes) =>
  `-${cmd} stripes[${codes}] 8 padding pixels first | +${cmd} stripes[${codes}]`;

export const PIMORONI = [
  [
    "The driver's rows are the columns of its landscape picture, so the trace's picture is a mirror image on the glass.",
    {
      [BADGER]: '-13 stripes[1,0] | +13 stripes[1,0] rows from last to first',
      [PACK]: '-13 stripes[0,1] | +13 stripes[0,1] rows from last to first',
    },
  ],
  [
    'The driver powers on and off while it sets up, and on again without a wait. We power on once.',
    { [`${BADGER} ${PACK}`]: '-04 | -02 | -04 unawaited | +04' },
  ],
  [
    'The driver replaces this frame rate before it refreshes.',
    { 'badger-2040.fast badger-2040.partial inky-pack.fast inky-pack.partial': '-30 39' },
  ],
  [
    'Each refresh starts from a reset, which ends partial mode.',
    { 'badger-2040.full badger-2040.fast inky-pack.full inky-pack.fast': '-92' },
  ],
  [
    'Data stop is a status read, and the datasheet lets it start a refresh. Other drivers leave it out.',
    { [`${BADGER} ${PACK}`]: '-11' },
  ],
  [
    'The driver never sleeps.',
    {
      [BADGER]: '-02 unawaited | +02 | +07 a5',
      [PACK]: '+02 | +07 a5',
      [`${UC8159} inky-impression-7in3.full inky-impression-4-spectra.full
      inky-impression-7in3-spectra.full`]: '+07 a5',
      [LATER]: '+10 01',
    },
  ],
  [
    "Waveshare's driver for such glass waits for the opposite level after power-off. A delay suits both.",
    { [UC8159]: '-02 | +02 unawaited' },
  ],
  [
    'The driver sets one gate and one row too many.',
    {
      [first('phat')]: '-01 d40000 | +01 d30000 | -45 0000d400 | +45 0000d300',
      [first('what')]: '-01 2c0100 | +01 2b0100 | -45 00002c01 | +45 00002b01',
    },
  ],
  [
    'No update sequence is chosen, and the default is differential. We ask for the full one, and wait.',
    { [LATER]: '-22 default, 20 unawaited | +22 f7, 20' },
  ],
  [
    'The glass starts at source 8. The driver pads each row, and we move the window.',
    {
      [LATER_PHATS]: '-44 0010 | +44 0110 | -4e 00 | +4e 01',
      'inky-phat-ssd1608-black.full': `${unpadded('24', '0,1')} | -26 4250×00 | +26 4000×00`,
      [LATER_COLOUR_PHATS]: `${unpadded('24', '0,1,1')} | ${unpadded('26', '0,0,1')}`,
    },
  ],
];
