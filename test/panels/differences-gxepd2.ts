// The panels that only GxEPD2 has a driver for. differences.ts explains the notation.

const UNUSED = '-20 withheld | -21 withheld | -22 withheld | -23 withheld | -24 withheld';
const FROM_OTP = `gdew0213m21.full gdew0213t5d.full gdew026m01.full gdew029i6fd.full gdew029m06.full
  gdew029t5d.full gdew042m01.full`;
const FROM_TABLES = 'gdew0213i5f.full gdew029t5.full gdew042t2.full';
const half = (columns) =>
  `-10 stripes[0,1,3,2] columns ${columns}; 544 rows: last, 0, last-1, 1, ..., 0, last | +10 stripes[0,1,3,2] columns ${columns}; 272 rows: last, 0, last-1`;

export const GXEPD2 = [
  [
    'The driver sleeps for a few ms where BUSY should be waited for.',
    {
      [`depg0150bn.full depg0150bn.partial depg0213bn.full depg0213bn.partial depg0266bn.full
      depg0266bn.partial depg0290bs.full gdeh0154d67.full gdeh0154d67.partial gdeh116t91.full
      gdem0213b74.full gdem0213b74.partial gdem029c90.full gdem029t94.full gdem029t94.partial
      gdem102t91.full gdem102t91.partial gdem133t91.full gdem133t91.partial gdey0154d67.full
      gdey0154d67.fast gdey0154d67.partial gdey0266t90.full gdey0266t90.fast gdey0266t90.partial
      gdey029t71h.full gdey029t71h.fast gdey029t71h.partial gdey029t94.full gdey029t94.fast
      gdey029t94.partial gdey042z98.full gdey042z98.fast gdey042z98.partial gye042a87.full
      gye042a87.fast gye042a87.partial`]: '-12 unawaited | +12',
      'gdey029t71h.fast gdey042z98.fast': '-22 91, 20 unawaited | +22 91, 20',
      'gdeh0576t81.full': '-a5 unawaited | +a5',
    },
  ],
  [
    "The table is under the GPL, and the next activation loads the panel's own over it.",
    { 'depg0150bn.partial depg0213bn.partial depg0266bn.partial': '-32 withheld' },
  ],
  [
    'The driver loads tables for a partial refresh to write the picture, and then refreshes without them.',
    {
      [`${FROM_OTP} gdew0154m10.full`]: UNUSED,
      'gdew0371w7.full gdew0583t8.full gdew075t7.full': `${UNUSED} | -25 withheld`,
      'gdew0102t4.full': '-23 table of 42 | -24 table of 42',
      'gdeh0213b72.full gdep015oc1.full': '-22 c0, 20',
      'gdeh0213b72.full': '-32 table of 70 | +22 c0, 20',
      'gdep015oc1.full': '-32 table of 30',
    },
  ],
  [
    'This temperature is left over from another refresh, and this one reads the sensor.',
    {
      'gdey0154d67.partial gdey0266t90.partial gdey029t94.partial gye042a87.partial': '-1a 64',
      'gdey075t7.full': '-e5 6e',
    },
  ],
  [
    'A whole picture needs no window.',
    {
      [`${FROM_OTP} ${FROM_TABLES} gdew0154m10.full gdew0371w7.full gdew0583t7.full gdew075t7.full
      gdey075t7.full gdey075t7.fast`]: '-90 whole 01 | -91 | -92',
      'gdew0102t4.full gdew026t0.full gdew0583t8.full': '-90 whole 00 | -91 | -92',
      [`gdeh0576t81.full gdem075f52.full gdem075f52.fast gdey029f51h.full gdey0420f51.full
      gdey116f51.full`]: '-83 whole 01',
      'gdep073e01.full gdey073d46.full': '-83 0000031f000001e001',
      'gdey0579f51.full': '-83 0000018b0000010f01 | -83 0000018b0000010f01',
      'gdew027w3.full':
        '-13 5808×ff | -14 5816×ff | -15 stripes[0,1] | +10 5808×ff | +13 stripes[0,1]',
    },
  ],
  [
    'Each refresh starts from a reset, which ends partial mode.',
    { 'gdeq031t10.partial gdey037t03.partial gdey075t7.partial': '-92' },
  ],
  [
    'The driver powers off twice.',
    {
      [`${FROM_OTP} ${FROM_TABLES} gdew0102t4.full gdew026t0.full gdew027w3.full gdew0583t7.full`]:
        '-02',
      'gdeh0213b72.full gdep015oc1.full': '-22 c3, 20',
    },
  ],
  [
    'The driver sleeps with the high voltage on.',
    {
      'gdeq031t10.full gdeq031t10.fast gdeq031t10.partial': '+02',
      'gdey042z98.partial': '+22 83, 20',
    },
  ],
  [
    'RAM may not outlast sleep, so we send the old picture.',
    {
      'gdey042z98.partial': '-26 15000×00 | +26 checker[0,1]',
      'gdey075t7.partial': '-10 48000×00 | +10 checker[0,1]',
    },
  ],
  [
    'This chip takes the old picture only by displaying it, which we do with a table that drives nothing.',
    {
      'gdep015oc1.partial':
        '-22 c0, 20 | -22 04, 20 | -ff | +32 table of 30 | +22 c4, 20 | +22 c4, 20',
    },
  ],
  [
    'The driver picks a waveform by the sensor. We take the one that it picks when it gets no answer.',
    { 'gdeh0576t81.full': '-40 read' },
  ],
  [
    'The driver sends twice the rows that the chips have.',
    { 'gdey0579f51.full': `${half('0-395')} | ${half('396-791')}` },
  ],
];
