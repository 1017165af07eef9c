// Every way in which a plan departs from a trace, beyond the rules in compare.ts.
// `-` is what only the vendor sends and `+` what only we do. Waveshare's ids go without their prefix.
import { ADAFRUIT } from './differences-adafruit.js';
import { GXEPD2 } from './differences-gxepd2.js';
import { PIMORONI } from './differences-pimoroni.js';
import { TWO_SELECTS } from './differences-two-selects.js';

type Difference = [why: string, changesByTraces: Record<string, string>];

const GDEM_ADDRESSING = '+44 0012 | +45 00002701 | +4e 00 | +4f 0000';
const UC8151_PARTIAL = 'gdew0154t8.partial gdew0154i9fc.partial';
const WITHHELD = '-20 withheld | -21 withheld | -22 withheld | -23 withheld | -24 withheld';
const tables = (sign) =>
  ['20 table of 44', '21 table of 42', '22 table of 42', '23 table of 42', '24 table of 42']
    .map((table) => sign + table)
    .join(' | ');

const SSD16XX: Difference[] = [
  [
    'The window ends past the RAM and writing starts at its last row. We address as GxEPD2 does.',
    {
      'gdem0266t90.full gdem0266t90.partial': `-44 0113 | -45 00002801 | -4e 01 | -4f 2701 | +21 0080 | ${GDEM_ADDRESSING}`,
    },
  ],
  [
    'Good Display counts rows down and stores its bitmaps mirrored.',
    {
      'gdem0266t90.full-gooddisplay gdem0266t90.partial-gooddisplay':
        '-11 01 | -45 27010000 | -4f 2701 | +11 03 | +45 00002701 | +4f 0000',
    },
  ],
  [
    'The driver relies on defaults that no datasheet promises. We set what its other modes set.',
    {
      'gdem0266t90.full gdem0266t90.partial': '+01 270100 | +18 80',
      'gdem0266t90.fast gdem0266t90.grey4': `+01 270100 | +11 03 | +21 0080 | +3c 05 | ${GDEM_ADDRESSING}`,
      '2in13-v4.fast': '+01 f90000 | +21 0080 | +3c 05',
      '2in7-v2.full 2in7-v2.fast': '+44 0015 | +4e 00',
      '2in9b-v4.fast': '+21 0080 | +3c 05',
      '4in26.partial': '-01 df01 | +01 df0102',
    },
  ],
  [
    'No update sequence is chosen, and the default is differential. We ask for the full one.',
    {
      'gdem0266t90.full 2in13b-v4.full 2in15b.full 2in66b.full 2in7b-v2.full':
        '-22 default, 20 | +22 f7, 20',
    },
  ],
  [
    'The border is set as by Good Display and GxEPD2; the extra bit matters only with red.',
    { 'gdem0266t90.full': '-3c 01 | +3c 05' },
  ],
  [
    "These are for the later GDEY0266T90. For a partial refresh we take Waveshare's table, made for this panel.",
    {
      'gdem0266t90.partial-gooddisplay':
        '-22 ff, 20 | +37 00000000004000000000 | +32 table of 153 | +22 cf, 20',
      'gdem0266t90.partial-gxepd2':
        '-1a 64 | -3c 05 | -22 fc, 20 | -22 83, 20 | +3c 80 | +37 00000000004000000000 | +32 table of 153 | +22 cf, 20',
    },
  ],
  [
    'The driver refreshes once before it has written anything.',
    { 'gdem0266t90.partial': '-22 cf, 20' },
  ],
  [
    "We force the temperature by the maker's sequence, not by GxEPD2's.",
    {
      'gdem0266t90.fast-gxepd2':
        '-26 stripes[0,1] | -22 f8, 20 | -1a 64 | -22 d4, 20 | -22 83, 20 | +22 b1, 20 | +1a 6400 | +22 91, 20 | +22 c7, 20',
    },
  ],
  [
    'The driver sleeps, or goes straight on, where BUSY should be waited for.',
    {
      'gdem0266t90.fast-gxepd2 gdem0266t90.partial-gxepd2 3in7.full 3in7.grey4':
        '-12 unawaited | +12',
      '1in54-v2.full': '-22 b1, 20 unawaited | +22 b1, 20',
    },
  ],
  [
    'The table takes 153 bytes; the other six are meant for the voltage registers.',
    {
      'gdem0266t90.partial 1in54-v2.full 1in54-v2.partial 2in7-v2.grey4': '-6 surplus bytes',
    },
  ],
  [
    'The driver did this before its first picture. We start each refresh from a reset.',
    { '1in54-v2.partial': '+22 b1, 20' },
  ],
  [
    'The high voltage is switched on outside the refresh, so we switch it off before sleep, as GxEPD2 does.',
    {
      '1in54-v2.partial 2in13-v2.partial 2in13-v3.partial 2in9-v2.partial 5in79.partial 13in3k.partial':
        '+22 83, 20',
      '1in54.full 1in54.partial 2in13.full 2in13.partial 2in9.full 2in9.partial': '+22 c3, 20',
    },
  ],
  [
    'The driver sends a no-op while the chip is busy, and waits after that.',
    {
      '1in54.full 2in13.full 2in9.full': '-22 c4, 20 unawaited | -ff | +22 c4, 20',
      '1in54.partial 2in13.partial 2in9.partial': '-22 c4, 20 unawaited | -ff | -ff | +22 c4, 20',
    },
  ],
  [
    'The window ends one past the picture.',
    {
      '1in54.full 1in54.partial': '-44 0019 | -45 0000c800 | +44 0018 | +45 0000c700',
    },
  ],
  [
    'The mirrored columns are shifted by one, which loses the left edge.',
    {
      '2in13-v2.full 2in13-v2.partial':
        '-24 stripes[0,1] column x holds picture column width-x | +24 stripes[0,1] mirrored',
    },
  ],
  [
    'The IL3895 takes one byte for a row, so this window is one row high and the driver addresses each row.',
    { '2in13.full 2in13.partial': '-45 0000fa00 | -4f 0000 | +45 00f9 | +4f 00' },
  ],
  [
    'These chips take the old picture only by displaying it, which we do with a table that drives nothing.',
    { '1in54.partial 2in13.partial 2in9.partial': '+32 table of 30 | +22 c4, 20' },
  ],
  [
    'The driver relies on its full refresh having read the sensor and left the high voltage on.',
    { '2in9b-v4.partial': '-22 1c, 20 | +22 ff, 20' },
  ],
  ['The argument of 18 is sent as a command.', { '2in13-v4.fast': '-18 | -80 | +18 80' }],
  [
    '00 is no command on this chip. As 01 it would set the default number of gates.',
    { '2in7b-v2.full': '-00 270100' },
  ],
  [
    'Rows count down but start at 0, which puts the first one on the far edge. We start at the top.',
    {
      '3in97.full 3in97.fast 3in97.partial 3in97.grey4 4in26.full 4in26.fast 4in26.partial 4in26.grey4':
        '-4f 0000 | +4f df01',
      '5in0.full 5in0.fast 5in0.partial': '-4f 0000 | +4f 2702',
      '7in5-hd.full': '-4f 0000 | +4f af02',
    },
  ],
  ['Only the low byte of the row counter is sent.', { '7in5b-hd.full': '-4f af | +4f af02' }],
  [
    'Our window ends with the glass, 160 rows before the RAM does.',
    { '7in5-hd.full 7in5b-hd.full': '-45 af020000 | +45 af02a000' },
  ],
  [
    'The window runs the other way than in the other modes.',
    { '3in97.partial': '-45 0000df01 | +45 df010000' },
  ],
  [
    'f7 reads the sensor again and undoes the forced temperature. The 5-inch driver has d7.',
    { '3in97.fast': '-22 f7, 20 | +22 d7, 20' },
  ],
  [
    'The driver drops the high bits of the window.',
    {
      '13in3k.partial 13in3b.partial': '-44 0000b801 | -45 0000a700 | +44 0000bf03 | +45 0000a702',
    },
  ],
];

const ULTRACHIP: Difference[] = [
  [
    'Where GxEPD2 differs, we keep to the values that Good Display and Waveshare agree on.',
    {
      'gdew0583z21.full-gxepd2 gdew075z09.full-gxepd2':
        '-06 c7cc28 | -30 3c | -41 00 | +06 c7cc15 | +30 3a',
      'gdew0583z21.full-gxepd2': '+65 00',
      'gdew075z09.full-gxepd2': '-82 1e | +82 28',
    },
  ],
  [
    'GxEPD2 wakes the waveform flash through the bypass, which we never open.',
    { 'gdew075z09.full-gxepd2': '-ab' },
  ],
  [
    'A whole picture needs no window.',
    {
      'gdew0583z21.full-gxepd2': '-90 whole 00 | -91 | -92',
      'gdew075z09.full-gxepd2': '-90 whole 00 | -91 | -92',
      'gdew0154t8.full-gxepd2': '-90 whole 01 | -91 | -92',
      'gdey0266f51h.full-gxepd2': '-83 whole 01',
    },
  ],
  [
    "We use the panel's own waveform, as its maker does.",
    {
      'gdew0154t8.full-gxepd2': `-00 bf0d | -01 03002b2b03 | -30 3a | -82 08 | ${WITHHELD} | +00 1f0d`,
    },
  ],
  [
    "GxEPD2's tables are under the GPL. We take Adafruit's or Waveshare's, with the settings they were made for.",
    {
      [UC8151_PARTIAL]: `-30 3a | -82 08 | ${WITHHELD} | +30 3c | +82 12 | ${tables('+')}`,
      '4in2.partial': `-00 3f | -30 3a | ${WITHHELD} | +00 bf | +30 3c | ${tables('+')}`,
    },
  ],
  [
    'Each refresh starts from a reset, which ends partial mode.',
    { [`${UC8151_PARTIAL} 4in2.full 4in2.grey4 4in2.partial 5in83-v2.partial`]: '-92' },
  ],
  [
    'The border floats before power-off, as in the sample of Good Display.',
    { [`${UC8151_PARTIAL} gdew0154t8.full-gxepd2`]: '+50 f7' },
  ],
  [
    'The argument is sent twice; every other source sends it once.',
    { 'gdew0583z21.full': '-e5 0303 | +e5 03' },
  ],
  [
    'The datasheet gives power-off an argument.',
    { 'gdey0266f51h.full-gooddisplay 2in13g.full': '-02 | +02 00' },
  ],
  [
    'Deep sleep is ignored while power-off keeps the chip busy, so we wait.',
    {
      '2in7.full 2in7.grey4 2in7b.full 2in9d.full 2in9d.partial 2in13d.full 2in13d.partial 1in54b.full':
        '-02 unawaited | +02',
      '1in54g.full 1in54g.fast 2in15g.full 2in9g.full 2in9g.fast 3in5g.full 3in5g.fast 3in7g.full 3in7g.fast':
        '-02 00 unawaited | +02 00',
      '3in97g.full 3in97g.fast 4in2g.full 5in83g.full 5in83g.fast 7in5h.full 10in2g.full':
        '-02 00 unawaited | +02 00',
    },
  ],
  [
    'The driver powers off twice.',
    { '1in64g.full 2in36g.full 3in0g.full 4in37g.full 7in3g.full': '-02 00 unawaited' },
  ],
  ['The driver never sleeps. GxEPD2 does, with this command.', { '1in54b.full': '+07 a5' }],
  [
    "The driver ends with an SSD16xx's sleep command. We power both chips off as their siblings are.",
    { '5in79g.full': '-10 03 | +a2 00 | +02 00 | +07 a5' },
  ],
  [
    'The driver sends the same again.',
    { '4in01f.full': '-61 02800190', '5in65f.full': '-61 025801c0' },
  ],
  ['The driver sends tables that it then replaces.', { '4in2.full 4in2.grey4': tables('-') }],
  ['The old plane holds 15000 bytes.', { '4in2.full': '-10 20000×ff | +10 15000×ff' }],
  ['The reset has cleared the resolution, so we set it again.', { '1in02.partial': '+61 5080' }],
  [
    'Data stop is a status read, and the datasheet lets it start a refresh. Other drivers leave it out.',
    { '2in7b.full': '-11 | -11' },
  ],
  [
    'With this data interval 1 is white, yet the new picture is inverted. The C driver does not invert it.',
    { '2in9d.partial 7in5b-v2.partial': '-13 stripes[1,0] | +13 stripes[0,1]' },
  ],
  ["Waveshare's C driver has decimal 90.", { '2in9g.fast': '-e6 90 | +e6 5a' }],
  [
    "The Python driver's fast mode is its full one. This is the C driver's.",
    { '5in83g.fast': '-30 08 | +e0 02 | +e6 68 | +a5' },
  ],
  [
    'The two drivers of this panel disagree on the polarity of red, so we set the one that is sent.',
    { '4in2b-v2-uc.full': '+50 57' },
  ],
];

const BOTH: Difference[] = [
  [
    'RAM may not outlast sleep, so we send the old picture. The driver relies on RAM, or sends the new one.',
    {
      'gdem0266t90.partial 3in7.full': '+26 checker[0,1]',
      '2in13-v2.partial':
        '-26 stripes[1,0] column x holds picture column width-x | +26 checker[0,1] mirrored',
      [UC8151_PARTIAL]: '-10 2888×ff | +10 checker[0,1]',
      '4in2.partial': '-10 15000×ff | +10 checker[0,1]',
      '2in9b-v4.partial': '-26 4736×00 | +26 checker[0,1]',
      '7in5b-v2.partial': '-10 48000×ff | +10 checker[0,1]',
      '2in13d.partial': '-10 stripes[0,1] | +10 checker[1,0]',
      '2in9d.partial': '-10 stripes[0,1] | +10 checker[0,1]',
      '5in83-v2.partial 7in5-v2.partial 7in5-v2-old.partial': '+10 checker[0,1]',
    },
  ],
  [
    'The driver reads the status to choose between two chips. We list each as a panel.',
    {
      '4in2b-v2.full 4in2b-v2-old.full 4in2b-v2-uc.full 4in2b-v2-old-uc.full': '-2f read',
    },
  ],
];

function itemsOf(differences: Difference[], fullName = (name) => name) {
  return differences.flatMap(([why, changesByTraces]) =>
    Object.entries(changesByTraces).flatMap(([names, changes]) =>
      names
        .split(/\s+/)
        .map((name) => ({ trace: fullName(name), changes: changes.split(' | '), why })),
    ),
  );
}

/** One item for each trace and reason. */
export const DIFFERENCES = [
  ...itemsOf([...SSD16XX, ...ULTRACHIP, ...BOTH], (name) => name.replace(/^(?=\d)/, 'waveshare-')),
  ...itemsOf(GXEPD2),
  ...itemsOf(TWO_SELECTS),
  ...itemsOf(ADAFRUIT, (name) => `adafruit-${name}`),
  ...itemsOf(PIMORONI, (name) => `pimoroni-${name}`),
];

/** Traces that we file under another mode. This one's waveform drives only the pixels that change. */
export const REFILED = { 'waveshare-3in7.full': 'partial' };
