import { boards, type Board } from 'epaper-panel';
import { html, nothing } from 'lit';
import type { Via } from '../hardware/connection.js';
import { firmwareUrl } from '../hardware/installer.js';
import { bridgeKind, PINOUTS, readyMadeBoard } from '../hardware/pinouts.js';
import type { Page } from '../page.js';
import { alert, button, field, menu, type Choices } from './controls.js';
import { ownSystem, systemSetup } from './system-setup.js';
import { wiring } from './wiring.js';

const BOARD_CHOICES: Choices<string> = [
  ['rp2040', `Raspberry Pi ${PINOUTS.rp2040.name}`],
  ['ch341', PINOUTS.ch341.name],
  ...boards.map(({ id, name }) => [id, name] as const).sort(([, a], [, b]) => a.localeCompare(b)),
];

const DRIVES: Record<Board['chip'], string> = {
  rp2040: 'RPI-RP2',
  rp2350: 'RP2350',
  any: 'RPI-RP2 or RP2350',
};

function firmware({ store, installer, connection }: Page) {
  const { fraction, outcome, problem } = installer;
  const busy = fraction !== undefined;
  const isOutdated = connection.problem?.code === 'firmware-version' && !outcome;
  const drive = DRIVES[readyMadeBoard(store.settings)?.chip ?? 'any'];
  const copy = html`copy <a href=${firmwareUrl} download="epaper-panel.uf2">the UF2 file</a> to the
    drive named ${drive}.`;
  const label = isOutdated ? 'Update the firmware' : 'Install firmware';
  return html`<li>
    <h3>${isOutdated ? label : 'Install the firmware, once'}</h3>
    ${alert(isOutdated ? 'This board or panel needs newer firmware than the board has now.' : undefined)}
    <p>Hold the BOOTSEL button, marked BOOT on some boards, while you plug the board in.</p>
    ${
      connection.support.usb && ownSystem().installsFromPage
        ? html`<div class="row">
            ${button(label, () => installer.install(), { busy, look: isOutdated ? 'primary' : '' })}
            <p>or ${copy}</p>
          </div>`
        : html`<p>Then ${copy}</p>`
    }
    ${busy ? html`<progress aria-label="Installing the firmware" value=${fraction}></progress>` : nothing}
    <div role="status">${outcome ? html`<p class="notice good">${outcome}</p>` : nothing}</div>
    ${alert(problem)}
    <p class="hint">
      Installing replaces the board’s MicroPython, or whatever else it runs, so save your own
      scripts first. To get MicroPython back, plug the board in with BOOTSEL held, and copy its
      maker’s MicroPython UF2 file to the same drive.
    </p>
  </li>`;
}

function actions(page: Page) {
  const { connection } = page;
  const { connecting: busy, ways, problem } = connection;
  const [best, other] = ways;
  if (!best)
    return html`<p class="notice">
      A CH341A needs WebUSB, which Chrome and Edge have and this browser lacks. A Pico works here.
    </p>`;
  const connect =
    (via: Via, choose = false) =>
    async () => {
      page.installer.outcome = undefined;
      if (await connection.connect(via, { choose })) page.close();
    };
  return html`${alert(problem?.code === 'firmware-version' ? undefined : problem?.message)}
    <div class="row">
      ${button('Choose another device', connect(best, true), { look: 'link', busy })}
      <span class="grow"></span>
      ${other ? button('Connect as a serial port', connect(other), { busy }) : nothing}
      ${button(busy ? 'Connecting…' : 'Connect', connect(best), { look: 'primary', busy })}
    </div>`;
}

export function connectDialog(page: Page) {
  const { store, connection, library } = page;
  const { panel } = library;
  const kind = bridgeKind(store.settings);
  const board = readyMadeBoard(store.settings);
  const pick = (value: string) => {
    library.chooseBoard(value);
    connection.clearProblem();
  };
  const access = html`<li>${systemSetup(kind)}</li>`;
  // The udev rules also cover the bootloader, which installing from the page opens.
  const needsAccessFirst = kind === 'rp2040' && ownSystem().name === 'Linux';
  const wiringStep = html`<li>
    <h3>Wire it, with USB unplugged</h3>
    ${wiring(store, panel)}
  </li>`;
  return {
    title: 'Connect a panel',
    head: field('Board', menu('Board', BOARD_CHOICES, board?.id ?? kind, pick)),
    body: html`<ol class="guide">
      ${needsAccessFirst ? access : nothing} ${kind === 'rp2040' ? firmware(page) : nothing}
      ${board ? nothing : wiringStep} ${needsAccessFirst ? nothing : access}
      <li>
        <h3>Plug it in and connect</h3>
        <p>
          The page is set for <strong>${panel.name}</strong> (${panel.chip}).
          ${board ? 'It knows this board’s pins, so there is nothing to wire.' : 'With new wiring, press Diagnose and then Test card before you send a picture.'}
        </p>
      </li>
    </ol>`,
    foot: actions(page),
  };
}
