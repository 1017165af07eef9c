// Adafruit's panels, named without their prefix. differences.ts explains the notation.

const IL0373 = `154-tricolor-z17.full 213-tricolor-z16.full 290-tricolor-z10.full
  213-grayscale4-t5.full 213-grayscale4-t5.grey4 290-grayscale4-t5.full 290-grayscale4-t5.grey4`;
const MFGN_GREYS = '213-grayscale4-mfgn.grey4 266-grayscale4-mfgn.grey4';

export const ADAFRUIT = [
  [
    'The driver sleeps with the high voltage on. Two more bits switch it off.',
    {
      [`154-tricolor-rw.full 213-grayscale4-mfgn.full 213-mono-bn.full 213-mono-gdey0213b74.full
      213-tricolor-mfgnr.full 213-tricolor-rw.full 266-grayscale4-mfgn.full 266-tricolor-mfgnr.full
      290-mono-bn.full 290-tricolor-rh.full 290-tricolor-z94.full`]: '-22 f4, 20 | +22 f7, 20',
    },
  ],
  [
    "The driver sets no resolution. We set GxEPD2's for the same glass.",
    {
      '154-mono-m10.full': '+61 980098',
      '213-mono-m21.full': '+61 6800d4',
      '290-mono-m06.full': '+61 800128',
    },
  ],
  [
    "VCOM lacks its value, which Adafruit's CircuitPython driver has.",
    { [IL0373]: '-82 | +82 00' },
  ],
  ['The driver never sleeps.', { [IL0373]: '-02 unawaited | +02 | +07 a5' }],
  [
    'The picture is sent as the old one, and black as the new. Every other source does as we do.',
    {
      '213-grayscale4-t5.full': '-10 stripes[1,0] | -13 2756×00 | +10 2756×ff | +13 stripes[0,1]',
      '290-grayscale4-t5.full': '-10 stripes[1,0] | -13 4736×00 | +10 4736×ff | +13 stripes[0,1]',
    },
  ],
  [
    'The driver relies on a default that no datasheet promises. We set what its full refresh sets.',
    { [`${MFGN_GREYS} 290-grayscale4-eaamfgn.grey4`]: '+21 0080' },
  ],
  ['The table takes 153 bytes.', { [MFGN_GREYS]: '-80 surplus bytes' }],
  [
    'The table takes 100 bytes, and ends in unused groups.',
    { '213-mono-b73.full': '-32 table of 99 | +32 table of 100' },
  ],
  ['The chip does not have 507 gates.', { '213-mono-b72.full': '-01 fa0100 | +01 f90000' }],
  [
    'Rows count up but start at the last, which puts the first one on the far edge.',
    { '213-mono-b72.full 213-mono-b73.full': '-4f f900 | +4f 0000' },
  ],
  [
    "The driver's buffer is longer than the picture.",
    {
      '352-quadcolor-ajhe5.full': '-10 stripes[0,1,3,2] and 384 bytes more | +10 stripes[0,1,3,2]',
    },
  ],
  [
    'The driver sends this twice.',
    {
      '426-grayscale4-gdeq.grey4': '-32 table of 105',
      '583-mono-aaamfgn.full': '-61 028801e0',
      '750-mono-aaamfgn.full 750-tricolor-aabmfgnr.full': '-61 032001e0',
    },
  ],
  [
    'The chip sleeps only on a5.',
    { '583-mono-aaamfgn.full 750-mono-aaamfgn.full 750-tricolor-aabmfgnr.full': '-07 05 | +07 a5' },
  ],
];
