import type { Line, Panel } from 'epaper-panel';
import { html, nothing } from 'lit';
import {
  bridgeKind,
  hasTwoSelects,
  linesOf,
  pinKey,
  pinMap,
  PINOUTS,
} from '../hardware/pinouts.js';
import { without } from '../settings.js';
import type { Store } from '../store.js';
import { alert, button, checkbox, menu, menuField } from './controls.js';
import { wiringDiagram } from './wiring-diagram.js';

const FIVE_VOLTS = html`<div class="notice fault" id="five-volts">
  <p><strong>Check for 5 V before you wire anything. It can destroy the panel.</strong></p>
  <p>
    The common black “MiniProgrammer” drives its signals at nearly 5 V, and its jumper does not
    change that. The panel takes 3.3 V. Use the blue board with both voltage jumpers on 3V3, a black
    one modified for 3.3 V, or a level shifter. Measure CS against GND first: no software can tell.
  </p>
</div>`;

const TWO_SELECTS = html`<p class="hint">
  This panel has two controllers, each with its own chip select. CS goes to the one marked CS_M or
  CS0, and CS2 to CS_S or CS1.
</p>`;

const NOTES = {
  rp2040: html`<p class="hint">
    A Waveshare Pico-ePaper board has this wiring built in: just plug the Pico into it.
  </p>`,
  ch341: html`<p class="hint">
    Go by the labels, since boards order their pins differently. Set the mode jumper to I2C-SPI
    (blue board) or 1-2 (black). The panel’s SDA goes to MOSI, not to the board’s SDA. Neither board
    has a header pin for D4, which is the chip’s leg 19. The black one also lacks D1 and D2: solder
    to legs 16 and 17, or try TXD and RXD, which nobody is known to have done.
  </p>`,
};

function pinMenu(store: Store, panel: Panel, line: Line, label: string) {
  const { pins } = store.settings;
  const board = bridgeKind(store.settings);
  const choices = PINOUTS[board]
    .choices(line)
    .map((pin) => [pin, PINOUTS[board].label(pin)] as const);
  const [only, another] = choices;
  if (!another) return only?.[1];
  return menu<number | null>(
    `Pin for ${label}`,
    line === 'pwr' ? [[null, 'Tied to 3V3'], ...choices] : choices,
    pinMap(store.settings, panel)[line] ?? null,
    (pin) => store.set({ pins: { ...pins, [pinKey(board, line)]: pin } }),
  );
}

function sharedPin(store: Store, panel: Panel): string | undefined {
  const [pins, lines] = [pinMap(store.settings, panel), linesOf(panel)];
  const clashing = lines.filter(({ line }) =>
    lines.some((other) => other.line !== line && pins[other.line] === pins[line]),
  );
  const labels = clashing.map(({ label }) => label).join(' and ');
  return labels && `${labels} share a pin. Give each its own.`;
}

const row = (line: string, label: string, alias: string | undefined, pin: unknown) =>
  html`<tr>
    <th scope="row"><span class="wire ${line}">${label}</span> <small>${alias}</small></th>
    <td>${pin}</td>
  </tr>`;

export function wiring(store: Store, panel: Panel) {
  const { settings } = store;
  const kind = bridgeKind(settings);
  const pinout = PINOUTS[kind];
  const [lines, pins] = [linesOf(panel), pinMap(settings, panel)];
  const moved = JSON.stringify(pins) !== JSON.stringify(pinMap({ ...settings, pins: {} }, panel));
  const keys = lines.map(({ line }) => pinKey(kind, line));
  return html`${kind === 'ch341' ? FIVE_VOLTS : nothing}
    <div class="wiring">
      ${wiringDiagram(pinout, pins)}
      <div class="stack">
        <table>
          <thead>
            <tr>
              <th scope="col">Driver board</th>
              <th scope="col">${pinout.name}</th>
            </tr>
          </thead>
          <tbody>
            ${row('vcc', 'VCC', '3.3 V only', '3V3')} ${row('gnd', 'GND', undefined, 'GND')}
            ${lines.map(({ line, label, alias }) => row(line, label, alias, pinMenu(store, panel, line, label)))}
          </tbody>
        </table>
        ${alert(sharedPin(store, panel))}
        ${moved ? button('Restore the default pins', () => store.set({ pins: without(settings.pins, keys) }), { look: 'link' }) : nothing}
      </div>
    </div>
    <p class="hint">
      A bare panel needs a driver board, such as a DESPI-C02 or an e-Paper HAT. Set its interface
      switch to 4-wire, and its booster switch to 0.47 Ω for UC and JD chips or 3 Ω for SSD chips.
    </p>
    ${hasTwoSelects(panel) ? TWO_SELECTS : nothing} ${NOTES[kind]}
    <details>
      <summary>Unusual wiring</summary>
      ${checkbox(store, 'busyWired', 'BUSY is wired (without it, the page waits by the clock)')}
      ${checkbox(store, 'threeWire', '3-wire SPI, with no DC line')}
      ${
        kind === 'rp2040'
          ? menuField(store, 'spiHz', 'SPI clock', [
              [1_000_000, '1 MHz, for long wires'],
              [2_000_000, '2 MHz'],
              [4_000_000, '4 MHz'],
            ])
          : nothing
      }
    </details>`;
}
