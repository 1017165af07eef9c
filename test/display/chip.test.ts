import { describe, expect, it } from 'vitest';
import { getPanel } from '../../src/index.js';
import { failure } from '../common.js';
import { onSimulator, stripes, wrongPixels } from './setup.js';

const [UC8159, UC8151, JD, SSD] = ['gdew075z09', 'gdew0154i9fc', 'gdey0266f51h', 'gdem0266t90'];

describe('settings', () => {
  // The bytes are read off the register tables of the datasheets.
  it.each([
    [UC8159, { border: 'red' }, ['50 97']],
    [UC8159, { border: 'floating' }, ['50 f7']],
    [UC8159, { vcom: -4 }, ['82 50']],
    [UC8159, { frameRateHz: 50 }, ['30 3c']],
    [UC8159, { temperature: { sensor: 'external' } }, ['41 80']],
    [UC8151, { border: 'black' }, ['50 57']],
    [UC8151, { vcom: -3 }, ['82 3a']],
    [UC8151, { frameRateHz: 114 }, ['30 21']],
    [UC8151, { temperature: { offset: -2 } }, ['41 0e']],
    [UC8151, { temperature: { forced: 25 } }, ['e0 02', 'e5 19']],
    [UC8151, { powerSaving: { vcomWidth: 2, sourceWidth: 5 } }, ['e3 25']],
    [JD, { border: 'yellow' }, ['50 57']],
    [JD, { border: 'floating' }, ['50 97']],
    [JD, { vcom: -1.4 }, ['82 9c']],
    [JD, { frameRateHz: 65 }, ['30 03']],
    [JD, { temperature: { offset: -3.5 } }, ['04', '41 09']],
    [JD, { autoSequence: true }, ['17 a5', '07 a5']],
    [SSD, { border: 'black' }, ['3c 04']],
    [SSD, { vcom: -1.7 }, ['22 b1', '20', '2c 44', '22 c7', '20']],
    [SSD, { temperature: { forced: 25 } }, ['1a 1900', '22 91', '20', '22 c7', '20']],
    [SSD, { temperature: { sensor: 'external' } }, ['18 48', '18 48']],
  ])('%s %j sends %j', async (id, settings, expected) => {
    const { display, sim, sent } = onSimulator(id, {
      settings,
      simulator: { externalTemperature: 31 },
    });
    const { temperature } = await display.show(stripes(id));
    const rest = sent();
    for (const line of expected) {
      expect(rest).toContain(line);
      rest.splice(0, rest.indexOf(line) + 1);
    }
    expect(wrongPixels(sim.glass(), stripes(id))).toBe(0);
    expect(sim.violations).toEqual([]);
    if (settings.temperature?.sensor) expect(temperature).toBe(31);
  });

  it.each([UC8159, UC8151, JD, SSD])('%s shows a border of each ink', async (id) => {
    for (const { name } of getPanel(id).palette) {
      const { display, sim } = onSimulator(id, { settings: { border: name } });
      await display.clear();
      expect(sim.panel.border.name).toBe(name);
    }
  });

  it('loads custom waveform tables, and the glass follows them', async () => {
    // One phase of 20 frames: level 1 drives towards black and level 2 towards white.
    const table = (level, length = 42) =>
      Uint8Array.from({ length }, (_, at) => [level << 6, 20, 0, 0, 0, 1][at] ?? 0);
    const negative = {
      vcomTable: table(0, 44),
      whiteToWhiteTable: table(1),
      blackToWhiteTable: table(1),
      whiteToBlackTable: table(2),
      blackToBlackTable: table(2),
    };
    const { display, sim, sent } = onSimulator(UC8151, {
      settings: { waveforms: { full: negative } },
    });
    await display.show(stripes(UC8151));
    expect(sent()).toContain('00 3f');
    expect(wrongPixels(sim.glass(), stripes(UC8151, 1))).toBe(0);
    expect(sim.violations).toEqual([]);
  });

  it.each([
    [UC8151, { vcom: -3.05 }, 'bad-argument'],
    [SSD, { vcom: 1.5 }, 'bad-argument'],
    [SSD, { vcom: NaN }, 'bad-argument'],
    [SSD, { border: 'red' }, 'bad-argument'],
    [SSD, { boarder: 'black' }, 'bad-argument'],
    [SSD, { temperature: { forced: 90 } }, 'bad-argument'],
    [SSD, { waveforms: { partial: { waveform: [1, 2] } } }, 'bad-argument'],
    [JD, { frameRateHz: 60 }, 'bad-argument'],
    [JD, { temperature: { forced: 20 } }, 'unsupported'],
    [UC8159, { autoSequence: true }, 'unsupported'],
    ['waveshare-7in3e', { vcom: -1 }, 'unsupported'],
  ])('%s refuses %j', (id, settings, code) => {
    expect(() => onSimulator(id, { settings })).toThrow(expect.objectContaining({ code }));
  });
});

describe('reads', () => {
  const READS = [
    [UC8159, 'readTemperature', -7.5],
    [UC8151, 'readTemperature', -8],
    [JD, 'readTemperature', -7.5],
    [SSD, 'readTemperature', -7.5],
    [
      SSD,
      'readStatus',
      { raw: 1, flags: { busy: false, supplyLow: false, highVoltageNotReady: false } },
    ],
    [
      UC8151,
      'readStatus',
      expect.objectContaining({ flags: expect.objectContaining({ poweredOn: false }) }),
    ],
    [JD, 'readRevision', Uint8Array.of(3, 2, 1)],
    [SSD, 'readVcom', expect.any(Number)],
    ...[UC8159, UC8151, JD, SSD].flatMap((id) => [
      [id, 'isSupplyLow', true],
      [id, 'measureVcom', -1.5],
    ]),
  ];

  it.each(READS)('%s %s is answered, or unknown', async (id, method, expected) => {
    const temperature = id === UC8151 ? -8 : -7.5;
    const { display, sim } = onSimulator(id, { simulator: { temperature, supplyVolts: 2.25 } });
    expect(await display.chip[method]()).toEqual(expected);
    sim.setFaults({ readsBlocked: true });
    expect(await display.chip[method]()).toBeUndefined();
    expect([sim.panel.asleep, sim.panel.highVoltage, sim.violations]).toEqual([true, false, []]);
  });

  it.each([UC8159, UC8151, JD, SSD])('%s finds a good supply good', async (id) => {
    expect(await onSimulator(id).display.chip.isSupplyLow()).toBe(false);
  });

  it.each([
    [UC8151, 0x1000],
    [JD, 0x1800],
  ])('%s reads out its OTP', async (id, size) => {
    const { display, sim } = onSimulator(id);
    expect(await display.chip.readOtp()).toEqual(sim.panel.otp.slice(0, size));
    expect(sim.violations).toEqual([]);
  });
});

describe('raw programs', () => {
  it('runs named commands, powers down, and forgets the picture', async () => {
    const { display, sim } = onSimulator(JD);
    await display.clear();
    const { chip } = display;
    const { reads } = await chip.run([
      chip.command('powerOn'),
      chip.wait(),
      { op: 'read', code: 0x9e, length: 1 },
    ]);
    expect(reads).toEqual([Uint8Array.of(1)]);
    expect([sim.panel.asleep, sim.panel.highVoltage, sim.violations]).toEqual([true, false, []]);
    expect(display.image).toBeUndefined();
    expect(() => chip.command('constructor')).toThrow(/powerOn/);
    expect(() => chip.command('vcom', 256)).toThrow(/0 to 255/);
  });

  it.each([
    ...[0x08, 0x2a, 0x30, 0x36].map((code) => [SSD, code, []]),
    [SSD, 0x39, [3]],
    [UC8151, 0xa0, [0xa5]],
    [UC8151, 0xa1, []],
    ...[0x90, 0x91, 0xa0].map((code) => [JD, code, []]),
    [UC8159, 0x65, [1]],
  ])('%s refuses command %d unless told what it does', async (id, code, data) => {
    const { display, sim, programs } = onSimulator(id);
    const step = { op: 'command', code, data: Uint8Array.from(data) };
    for (const program of [[step], [{ op: 'arm', powerDown: [step] }]]) {
      expect((await failure(display.chip.run(program, { force: true }))).code).toBe('irreversible');
    }
    expect(programs).toEqual([]);
    await display.chip.run([step], { allowPermanentChipProgramming: true });
    expect(sim.violations.map(({ kind }) => kind)).toContain('irreversible');
  });

  it('refuses a hand-made panel that hides one in a recipe', async () => {
    const panel = getPanel(SSD);
    const full = { ...panel.recipes.full, powerDown: ['programVcom'] };
    const { display, programs } = onSimulator({ ...panel, recipes: { full } });
    const calls = [
      display.clear(),
      display.diagnose(),
      display.readTemperature(),
      display.chip.run([]),
    ];
    for (const call of calls.map(failure)) expect((await call).code).toBe('irreversible');
    expect(programs).toEqual([]);
  });
});
