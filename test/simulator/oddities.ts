// What vendors' drivers get wrong, or leave to chance, by the datasheets. Each oddity is a repair:
// with it made, the trace must draw its picture and break no rule.

const WAIT = { waitIdle: true };
const send = (cmd, data = '') => ({ cmd, data });
const sendAll = (text) => text.split(', ').map((step) => send(...step.split(' ')));

/** Replaces each step that sends `cmd` with whatever `change` returns. */
const each = (cmd, change) => (steps) =>
  steps.flatMap((step) => (step.cmd === cmd ? change(step) : step));
const before = (cmd, ...added) => each(cmd, (step) => [...added, step]);
const after = (cmd, ...added) => each(cmd, (step) => [step, ...added]);
const without = (cmd) => each(cmd, () => []);
const data = (cmd, hex) => each(cmd, () => send(cmd, hex));
const all =
  (...repairs) =>
  (steps) =>
    repairs.reduce((repaired, repair) => repair(repaired), steps);

const withPlane = (cmd, change) =>
  each(cmd, (step) => ({ cmd, plane: { ...step.plane, ...change(step.plane) } }));

function needsRegistersToSurviveReset(steps) {
  const firstRefresh = steps.findIndex((step) => step.cmd === '20');
  return steps.filter((step, index) => index < firstRefresh || !('rst' in step));
}

const noWaitBeforeSleep = before('07', WAIT);
const noWaitAfterReset = (steps) => steps.flatMap((step) => (step.rst === 1 ? [step, WAIT] : step));
const noWaitAfterActivation = after('20', WAIT);
const tableTooLong = each('32', (step) => send('32', step.data.slice(0, 2 * 153)));
const analogLeftOn = before('10', ...sendAll('22 03, 20'), WAIT);
const noWindow = before('24', ...sendAll('21 0080, 11 03, 44 0012, 45 00002701, 4e 00, 4f 0000'));
const countsDown = all(data('11', '03'), data('45', '00002701'), data('4f', '0000'));
const startsAtLastRow = all(data('45', '00002701'), data('4f', '0000'));
const noUpdateOption = before('24', send('22', 'f7'));
const startsAtWindowEnd = (firstRow) => data('4f', firstRow);
const columnsShifted = (cmd) => withPlane(cmd, () => ({ layout: 'mirrored' }));

/** Shows the base with a full refresh, writes it to the old plane too, and refreshes only once more. */
function oldPlaneNeverWritten(steps) {
  const base = steps.findIndex((step) => step.cmd === '24');
  const update = steps.findLastIndex((step) => step.cmd === '24');
  return each('22', () => send('22', 'c0'))(steps)
    .toSpliced(update, 0, send('22', 'cf'))
    .toSpliced(base, 0, send('22', 'f7'), { ...steps[base], cmd: '26' });
}

const trace = (glass, kinds, ...repairs) => ({
  glass,
  kinds: kinds.split(' ').filter(Boolean),
  repair: all(...repairs),
});
const sleepsTooSoon = trace('picture', 'busy', noWaitBeforeSleep);
const sleepsWithAnalogOn = trace('picture', 'high-voltage', analogLeftOn);
const asksOtherChip = trace('picture', 'unknown-command', without('2f'));
const wraps = (firstRow) => trace('shifted by a row', '', startsAtWindowEnd(firstRow));

/** The same oddity in several traces, named with spaces between them. */
const inEach = (names, oddity) =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, oddity]));

const noResolution = (hex) => before('10', send('61', hex));
const noWaitAfterPowerOn = after('04', WAIT);
const emptyVcom = each('82', (step) => send('82', step.data || '00'));
const append =
  (...added) =>
  (steps) => [...steps, ...added];
/** The wire has the columns of the landscape picture, which is a mirror image of ours. */
const transposed = withPlane('13', () => ({ layout: 'rows from last to first' }));
const fromSource8 = before('24', send('21', '0080'));
const pictureAsOldPlane = all(
  each('13', () => []),
  each('10', ({ plane }) => [
    { cmd: '10', plane: { fill: 'ff', length: plane.length } },
    { cmd: '13', plane: { ...plane, codes: [0, 1] } },
  ]),
);

/** Puts the base picture in the old plane just ahead of the new one. */
function basePictureNeverOld(steps) {
  const base = steps.find((step) => step.cmd === '24');
  const update = steps.findIndex((step) => step.plane?.picture === 'stripes');
  return steps.toSpliced(update, 0, { ...base, cmd: '26' });
}

/** For each such trace: what the glass shows, which rules are broken, and the repair. */
export const ODDITIES = {
  'gdem0266t90.fast': trace('wrong', 'unwritten-ram', noWindow),
  'gdem0266t90.grey4': trace('wrong', 'unwritten-ram', noWindow),
  'gdem0266t90.full-gooddisplay': trace('mirrored', '', countsDown),
  'gdem0266t90.partial-gooddisplay': trace('wrong', 'unwritten-ram', countsDown, noWindow),
  'gdem0266t90.full': trace('wrong', 'outside-ram unwritten-ram', startsAtLastRow, noUpdateOption),
  'gdem0266t90.partial': trace(
    'wrong',
    'outside-ram parameter-count unwritten-ram',
    startsAtLastRow,
    tableTooLong,
    oldPlaneNeverWritten,
  ),
  'gdew0583z21.full': trace('picture', 'parameter-count', data('e5', '03')),
  // GxEPD2 opens the waveform flash to wake it with `ab`.
  'gdew075z09.full-gxepd2': trace(
    'picture',
    'irreversible unknown-command',
    without('65'),
    without('ab'),
  ),

  'waveshare-13in3e.full': sleepsTooSoon,
  'waveshare-1in54.full': sleepsWithAnalogOn,
  'waveshare-1in54.partial': sleepsWithAnalogOn,
  'waveshare-1in54-v2.full': trace(
    'shifted by a row',
    'busy parameter-count',
    noWaitAfterActivation,
    tableTooLong,
  ),
  'waveshare-1in54-v2.partial': trace(
    'wrong',
    'busy parameter-count',
    noWaitAfterActivation,
    tableTooLong,
  ),
  'waveshare-1in64g.full': sleepsTooSoon,
  'waveshare-2in13.full': sleepsWithAnalogOn,
  'waveshare-2in13.partial': sleepsWithAnalogOn,
  'waveshare-2in13-v2.full': trace('wrong', '', columnsShifted('24')),
  'waveshare-2in13-v2.partial': trace(
    'wrong',
    'high-voltage',
    columnsShifted('24'),
    columnsShifted('26'),
    needsRegistersToSurviveReset,
    analogLeftOn,
  ),
  'waveshare-2in13-v3.partial': trace('wrong', 'busy no-waveform', needsRegistersToSurviveReset),
  'waveshare-2in13-v4.fast': trace(
    'picture',
    'parameter-count unknown-command',
    data('18', '80'),
    without('80'),
  ),
  'waveshare-2in13-v4.partial': trace('wrong', 'busy', noWaitAfterReset),
  'waveshare-2in13d.full': sleepsTooSoon,
  'waveshare-2in13d.partial': sleepsTooSoon,
  'waveshare-2in36g.full': sleepsTooSoon,
  'waveshare-2in7.full': sleepsTooSoon,
  'waveshare-2in7.grey4': sleepsTooSoon,
  'waveshare-2in7-v2.grey4': trace('picture', 'parameter-count', tableTooLong),
  'waveshare-2in7b.full': sleepsTooSoon,
  // The driver output setting goes out as command 00.
  'waveshare-2in7b-v2.full': trace(
    'picture',
    'unknown-command',
    each('00', (step) => send('01', step.data)),
  ),
  'waveshare-2in9.full': sleepsWithAnalogOn,
  'waveshare-2in9.partial': sleepsWithAnalogOn,
  'waveshare-2in9-v2.partial': trace('wrong', 'unwritten-ram', needsRegistersToSurviveReset),
  'waveshare-2in9d.full': sleepsTooSoon,
  // It sends the inverse as the new picture, without the change of polarity that the 2in13d makes.
  'waveshare-2in9d.partial': trace(
    'inverted',
    'busy',
    noWaitBeforeSleep,
    before('91', send('50', '47')),
  ),
  'waveshare-3in0g.full': sleepsTooSoon,
  'waveshare-3in97.full': wraps('df01'),
  'waveshare-3in97.fast': wraps('df01'),
  'waveshare-3in97.grey4': wraps('df01'),
  'waveshare-3in97.partial': trace(
    'wrong',
    '',
    startsAtWindowEnd('df01'),
    data('45', 'df010000'),
    needsRegistersToSurviveReset,
  ),
  'waveshare-4in01f.full': sleepsTooSoon,
  'waveshare-4in2.full': trace(
    'picture',
    'outside-ram',
    withPlane('10', () => ({ length: 15000 })),
  ),
  'waveshare-4in26.full': wraps('df01'),
  'waveshare-4in26.fast': wraps('df01'),
  'waveshare-4in26.grey4': wraps('df01'),
  'waveshare-4in26.partial': trace(
    'wrong',
    'parameter-count',
    startsAtWindowEnd('df01'),
    data('01', 'df0102'),
  ),
  'waveshare-4in2b-v2-old-uc.full': asksOtherChip,
  'waveshare-4in2b-v2-uc.full': asksOtherChip,
  'waveshare-4in37g.full': sleepsTooSoon,
  'waveshare-5in0.full': wraps('2702'),
  'waveshare-5in0.fast': wraps('2702'),
  'waveshare-5in0.partial': trace(
    'wrong',
    'outside-ram',
    startsAtWindowEnd('2702'),
    needsRegistersToSurviveReset,
  ),
  // It ends with the SSD's deep sleep, which here is a byte of picture.
  'waveshare-5in79g.full': trace('picture', 'high-voltage', (steps) => [
    ...steps,
    send('02', '00'),
    WAIT,
  ]),
  'waveshare-7in3g.full': sleepsTooSoon,
  'waveshare-7in5-hd.full': trace('wrong', '', startsAtWindowEnd('af02')),
  // The counter is not set back between the planes.
  'waveshare-7in5b-hd.full': trace(
    'wrong',
    'parameter-count',
    data('4f', 'af02'),
    before('26', send('4f', 'af02')),
  ),
  // The window loses its high bits.
  'waveshare-13in3k.partial': trace('wrong', '', data('44', '0000bf03'), data('45', '0000a702')),
  'waveshare-13in3b.partial': trace('wrong', '', data('44', '0000bf03'), data('45', '0000a702')),
  'waveshare-2in9b-v4.partial': trace('wrong', 'high-voltage', basePictureNeverOld, analogLeftOn),
  'waveshare-7in5b-v2.partial': trace(
    'inverted',
    '',
    each('13', (step) =>
      step.plane.picture ? { ...step, plane: { ...step.plane, codes: [0, 1] } } : step,
    ),
  ),

  'gdeh0576t81.full': trace('wrong', 'busy no-power', after('a5', WAIT)),
  // Commands 14 and 15, which take a window ahead of the pixels, are not modelled.
  'gdew027w3.full': trace(
    'wrong',
    'unknown-command',
    each('14', () => ({ cmd: '10', plane: { fill: 'ff', length: 5808 } })),
    each('15', ({ plane }) => ({ cmd: '13', plane: { ...plane, prefix: '', length: 5808 } })),
  ),
  'gdey042z98.partial': trace('wrong', 'high-voltage', basePictureNeverOld, analogLeftOn),
  'gdey0579f51.full': trace(
    'picture',
    'outside-ram',
    withPlane('10', ({ length }) => ({ length: length / 2 })),
  ),

  ...inEach(
    `adafruit-154-tricolor-rw.full adafruit-213-grayscale4-mfgn.full adafruit-213-mono-bn.full
    adafruit-213-mono-gdey0213b74.full adafruit-213-tricolor-mfgnr.full adafruit-213-tricolor-rw.full
    adafruit-266-grayscale4-mfgn.full adafruit-266-tricolor-mfgnr.full adafruit-290-mono-bn.full
    adafruit-290-tricolor-rh.full adafruit-290-tricolor-z94.full`,
    sleepsWithAnalogOn,
  ),
  ...inEach(
    `adafruit-154-tricolor-z17.full adafruit-213-tricolor-z16.full adafruit-290-tricolor-z10.full
    adafruit-213-grayscale4-t5.grey4 adafruit-290-grayscale4-t5.grey4`,
    trace('picture', 'parameter-count', emptyVcom),
  ),
  ...inEach(
    'adafruit-213-grayscale4-t5.full adafruit-290-grayscale4-t5.full',
    trace('wrong', 'parameter-count', emptyVcom, pictureAsOldPlane),
  ),
  ...inEach(
    'adafruit-213-grayscale4-mfgn.grey4 adafruit-266-grayscale4-mfgn.grey4',
    trace('wrong', 'parameter-count unwritten-ram', tableTooLong, fromSource8),
  ),
  'adafruit-290-grayscale4-eaamfgn.grey4': trace('wrong', 'unwritten-ram', fromSource8),
  'adafruit-154-mono-m10.full': trace('wrong', 'outside-ram', noResolution('980098')),
  'adafruit-213-mono-m21.full': trace('wrong', '', noResolution('6800d4')),
  'adafruit-290-mono-m06.full': trace('wrong', 'outside-ram', noResolution('800128')),
  'adafruit-213-mono-b72.full': wraps('0000'),
  'adafruit-213-mono-b73.full': trace(
    'wrong',
    'no-waveform parameter-count',
    startsAtWindowEnd('0000'),
    each('32', (step) => send('32', `${step.data}00`)),
  ),
  'adafruit-352-quadcolor-ajhe5.full': trace(
    'picture',
    'outside-ram',
    withPlane('10', ({ length, suffixBytes }) => ({
      length: length - suffixBytes,
      suffixBytes: 0,
    })),
  ),

  ...inEach(
    'pimoroni-badger-2040.full pimoroni-badger-2040.fast pimoroni-badger-2040.partial',
    trace('wrong', 'busy', noWaitAfterPowerOn, transposed),
  ),
  ...inEach(
    'pimoroni-inky-pack.full pimoroni-inky-pack.fast pimoroni-inky-pack.partial',
    trace('wrong', 'busy high-voltage', noWaitAfterPowerOn, transposed, append(send('02'), WAIT)),
  ),
  ...inEach(
    `pimoroni-inky-phat-ssd1608-black.full pimoroni-inky-phat-ssd1608-red.full
    pimoroni-inky-phat-ssd1608-yellow.full pimoroni-inky-what-ssd1683-black.full
    pimoroni-inky-what-ssd1683-red.full pimoroni-inky-what-ssd1683-yellow.full`,
    trace('wrong', 'high-voltage', noUpdateOption, noWaitAfterActivation),
  ),
};
