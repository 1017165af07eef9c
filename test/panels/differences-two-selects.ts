// The panels with two chip selects. differences.ts explains the notation.

export const TWO_SELECTS = [
  [
    'The driver does not wait for the power to go off before it sends the chips to sleep.',
    { 'waveshare-13in3e.full waveshare-10in85g.full': '-02 00 unawaited | +02 00' },
  ],
  [
    "The driver leaves a chip awake. Both sleep, as with Waveshare's driver for that size.",
    {
      'gdem1085t51.full gdem1085t51.partial': '+07 a5 to the second',
      'pimoroni-inky-impression-13in3-spectra.full': '+07 a5',
    },
  ],
  [
    'The driver first refreshes to white, and writes the picture through a window of all of RAM.',
    { 'gdem1085t51.full': '-12 | -91 | -90 000002a7000001df01 | -92' },
  ],
  [
    'It belongs to the full refresh before, and the driver resets the registers in between.',
    { 'gdem1085t51.partial': '-e8 01' },
  ],
];
