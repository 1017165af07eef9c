import { expect, it } from 'vitest';
import { Display, getPanel, openBridge } from '../../src/index.js';
import { countDifferent, speckles } from '../common.js';
import { withSquares } from '../display/refresh/windows.js';
import { ownedByTest } from '../rigs/rp2040/in-test.js';
import { picoWithPanel, release1Uf2, shippedUf2 } from '../rigs/rp2040/index.js';

const PANEL = { ...getPanel('gdew0154t8'), refreshMs: { full: 300, partial: 100 } };

/** A page that can hang: until it goes on, nothing that it writes reaches the Pico. */
function withHang(device) {
  const transferOut = device.transferOut.bind(device);
  let hang;
  device.transferOut = async (...transfer) => {
    await hang;
    return transferOut(...transfer);
  };
  return () => {
    let goOn;
    hang = new Promise((resolve) => (goOn = resolve));
    return goOn;
  };
}

it.each([
  ['shipped', shippedUf2],
  ['first', release1Uf2],
])('the %s firmware keeps a chip awake for as long as the page lives', async (_, uf2) => {
  const { pico, panel } = await picoWithPanel(PANEL, { uf2: uf2() });
  ownedByTest(pico);
  const device = pico.usbDevice();
  const hang = withHang(device);
  const display = new Display(await openBridge(device), PANEL, { keepAwakeMs: 3_600_000 });
  const base = speckles(PANEL);
  const changed = withSquares(base, [50, 60]);
  await display.show(base);
  await pico.advance(15_000);
  expect(panel).toMatchObject({ asleep: false, highVoltage: false });
  await display.show(changed);

  const goOn = hang();
  await pico.advance(15_000);
  expect(panel.asleep).toBe(true);

  goOn();
  expect(await display.show(base)).toMatchObject({ mode: 'partial' });
  expect(countDifferent(panel.glass().inks, base.inks)).toBe(0);
  await display.close();
  expect(panel).toMatchObject({ asleep: true, violations: [] });
});
