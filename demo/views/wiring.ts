import { html, nothing } from 'lit';
import { PINOUTS, LINES, movedPins, pinKey, pinMap, type Line } from '../hardware/pinouts.js';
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

const NOTES = {
  rp2040: html`<p class="hint">
    A Waveshare Pico-ePaper board has this wiring built in: just plug the Pico into it.
  </p>`,
  ch341: html`<p class="hint">
    Go by the labels, since boards order their pins differently. Set the mode jumper to I2C-SPI
    (blue board) or 1-2 (black). The panel’s SDA goes to MOSI, not to the board’s SDA. The black
    board has no header pins for D1, D2 and D4: solder to the chip’s legs 16, 17 and 19, or try TXD
    and RXD, which nobody is known to have done. Without D4, tie PWR to 3V3.
  </p>`,
};

function pinMenu(store: Store, line: Line, label: string) {
  const { board, pins } = store.settings;
  const choices = PINOUTS[board]
    .choices(line)
    .map((pin) => [pin, PINOUTS[board].label(pin)] as const);
  const [only, another] = choices;
  if (!another) return only?.[1];
  return menu<number | null>(
    `Pin for ${label}`,
    line === 'pwr' ? [[null, 'Tied to 3V3'], ...choices] : choices,
    pinMap(store.settings)[line],
    (pin) => store.set({ pins: { ...pins, [pinKey(board, line)]: pin } }),
  );
}

function sharedPin(store: Store): string | undefined {
  const pins = pinMap(store.settings);
  const clashing = LINES.filter(({ line }) =>
    LINES.some((other) => other.line !== line && pins[other.line] === pins[line]),
  );
  const labels = clashing.map(({ label }) => label).join(' and ');
  return labels && `${labels} share a pin. Give each its own.`;
}

const row = (line: string, label: string, alias: string | undefined, pin: unknown) =>
  html`<tr>
    <th scope="row"><span class="wire ${line}">${label}</span> <small>${alias}</small></th>
    <td>${pin}</td>
  </tr>`;

export function wiring(store: Store) {
  const { settings } = store;
  const pinout = PINOUTS[settings.board];
  const moved = Object.keys(movedPins(settings)).length > 0;
  const keys = LINES.map(({ line }) => pinKey(settings.board, line));
  return html`${settings.board === 'ch341' ? FIVE_VOLTS : nothing}
    <div class="wiring">
      ${wiringDiagram(pinout, pinMap(settings))}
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
            ${LINES.map(({ line, label, alias }) => row(line, label, alias, pinMenu(store, line, label)))}
          </tbody>
        </table>
        ${alert(sharedPin(store))}
        ${moved ? button('Restore the default pins', () => store.set({ pins: without(settings.pins, keys) }), { look: 'link' }) : nothing}
      </div>
    </div>
    <p class="hint">
      A bare panel needs a driver board, such as a DESPI-C02 or an e-Paper HAT. Set its interface
      switch to 4-wire, and its booster switch to 0.47 Ω for UC and JD chips or 3 Ω for SSD chips.
    </p>
    ${NOTES[settings.board]}
    <details>
      <summary>Unusual wiring</summary>
      ${checkbox(store, 'busyWired', 'BUSY is wired (without it, the page waits by the clock)')}
      ${checkbox(store, 'threeWire', '3-wire SPI, with no DC line')}
      ${
        settings.board === 'rp2040'
          ? menuField(store, 'spiHz', 'SPI clock', [
              [1_000_000, '1 MHz, for long wires'],
              [2_000_000, '2 MHz'],
              [4_000_000, '4 MHz'],
            ])
          : nothing
      }
    </details>`;
}
