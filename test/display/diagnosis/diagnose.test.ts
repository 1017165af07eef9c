import { describe, expect, it } from 'vitest';
import { Display, getPanel } from '../../../src/index.js';
import { failure } from '../../common.js';
import { BENCHES } from '../../bridges/benches.js';
import { COMMAND_FAULTS, onSimulator, SIX, stripes, tapped } from '../setup.js';

const FINDINGS = [
  ['noPanel', 'no-panel'],
  ['powerLow', 'power-low'],
  ['busyFloating', 'busy-floating'],
  ['busyStuckHigh', 'busy-stuck'],
  ['busyStuckLow', 'busy-stuck'],
  ['resetNotWired', 'reset-not-wired'],
  ...COMMAND_FAULTS.map((fault) => [fault, 'commands-not-arriving']),
];

/** Reads, sleep, power on and off, and the settings that vendors' power-downs and probes write. */
const HARMLESS = [
  ...[0x2f, 0x1b, 0x18, 0x4f, 0x22, 0x20, 0x10],
  ...[0x70, 0x71, 0x40, 0x41, 0x07, 0x04, 0x02, 0x50],
];

/** The emulator takes long over the 400 ms of some panels' resets. */
const QUICK_RESET = { highMs: 10 };

describe.each(['CH341A', 'RP2040 over USB'])('on the %s', (name) => {
  async function withDisplay(id, attached, test) {
    const { panel, now, bridge, unplug } = await BENCHES[name](attached);
    const { tap, programs } = tapped(bridge);
    try {
      await test(new Display(tap, id, { reset: QUICK_RESET }), panel, programs, now);
    } finally {
      await bridge.close();
      unplug();
    }
  }

  // One of each polarity.
  describe.each(['gdem0266t90', 'gdew0154t8'])('%s', (id) => {
    it('finds healthy wiring healthy, and reads the chip', () =>
      withDisplay(id, id, async (display, panel) => {
        expect(await display.diagnose()).toEqual({ healthy: true, findings: [], temperature: 23 });
        expect(await display.chip.isSupplyLow()).toBe(false);
        panel.setFaults({ readsBlocked: true });
        expect(await display.diagnose()).toMatchObject({
          healthy: true,
          findings: [{ code: 'reads-unavailable', severity: 'note' }],
          temperature: undefined,
        });
        expect([panel.asleep, panel.refreshes, panel.violations]).toEqual([true, 0, []]);
      }));

    it.each([false, true])('names each fault (reads blocked: %s)', (readsBlocked) =>
      withDisplay(id, id, async (display, panel, programs) => {
        for (const [fault, code] of FINDINGS) {
          panel.setFaults({ [fault]: true, readsBlocked });
          programs.length = 0;
          const { healthy, findings } = await display.diagnose();
          expect(healthy, fault).toBe(false);
          expect(
            findings.map((finding) => finding.code),
            fault,
          ).toContain(code);
          expect(findings.every(({ certain }) => certain === (findings.length === 1))).toBe(true);
          const codes = programs.flat().flatMap((step) => step.code ?? []);
          expect(
            codes.filter((sent) => !HARMLESS.includes(sent)),
            fault,
          ).toEqual([]);
          expect([panel.refreshes, panel.highVoltage], fault).toEqual([0, false]);
          panel.setFaults({});
          expect((await display.diagnose()).healthy, `after ${fault}`).toBe(true);
        }
      }),
    );

    const other = getPanel(id).busyLevel ? 'gdew0154t8' : 'gdem0266t90';

    it('offers the panels that fit the other polarity', () =>
      withDisplay(id, other, async (display) => {
        const { findings } = await display.diagnose();
        expect(findings).toMatchObject([{ code: 'wrong-panel', certain: true }]);
        expect(findings[0].panels).toContain(other);
        expect(findings[0].panels).not.toContain(id);
      }));

    it.each([
      ['a missing panel', id, { noPanel: true }],
      ['the other polarity', other, {}],
    ])('show() reports %s within 10 s', (_, attached, faults) =>
      withDisplay(id, attached, async (display, panel, _programs, now) => {
        panel.setFaults(faults);
        const started = now();
        const { code } = await failure(display.show(stripes(id)));
        expect(['no-panel', 'no-response', 'wrong-panel']).toContain(code);
        expect(now() - started).toBeLessThan(10_000);
        expect(panel.violations).toEqual([]);
      }),
    );
  });
});

it('is certain of a broken BUSY wire when the chip answers reads', async () => {
  const { display } = onSimulator('gdew0154t8', { simulator: { faults: { busyFloating: true } } });
  expect((await display.diagnose()).findings).toMatchObject([
    { code: 'busy-floating', certain: true },
  ]);
});

it.each(SIX)('as %s, harms none of the six that may really be attached', async (id) => {
  for (const panel of SIX) {
    for (const readsBlocked of [false, true]) {
      const { display, sim } = onSimulator(id, { simulator: { panel, faults: { readsBlocked } } });
      await display.diagnose();
      const harm = sim.violations.filter(
        ({ kind }) => !['unknown-command', 'parameter-count'].includes(kind),
      );
      expect([sim.panel.refreshes, sim.panel.highVoltage, harm], panel).toEqual([0, false, []]);
    }
  }
});

describe("sends only what the chip's own sources allow", () => {
  async function sentBy(id, simulator = {}) {
    const { display, sent } = onSimulator(id, { simulator });
    expect((await display.diagnose()).healthy).toBe(true);
    return sent();
  }

  it("so an SSD1677 gets its vendor's key for deep sleep", async () => {
    const sleeps = (await sentBy('waveshare-13in3k')).filter((line) => line.startsWith('10'));
    expect(new Set(sleeps)).toEqual(new Set(['10 03']));
  });

  it('so a Spectra panel is configured before its high voltage goes on', async () => {
    const lines = await sentBy('waveshare-7in3e');
    // From Waveshare's epd7in3e.py: the unlocking command, the supplies and the booster.
    const first = lines.slice(0, lines.indexOf('04'));
    expect(first).toEqual(expect.arrayContaining(['aa 495520080918', '01 3f', '06 6f1f1749']));
  });
});
