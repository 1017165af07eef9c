import { html, nothing } from 'lit';
import { PINOUTS } from '../hardware/pinouts.js';
import type { Via } from '../hardware/connection.js';
import { firmwareUrl } from '../hardware/installer.js';
import type { Page } from '../page.js';
import type { Settings } from '../settings.js';
import { alert, button, segments, type Choices } from './controls.js';
import { ownSystem, systemSetup } from './system-setup.js';
import { wiring } from './wiring.js';

const BOARD_CHOICES: Choices<Settings['board']> = [
  ['rp2040', PINOUTS.rp2040.name],
  ['ch341', PINOUTS.ch341.name],
];

function firmware({ installer, connection }: Page) {
  const { fraction, outcome, problem } = installer;
  const busy = fraction !== undefined;
  const file = html`<a href=${firmwareUrl} download="epaper-panel.uf2">the UF2 file</a>`;
  return html`<li>
    <h3>Install the firmware, once</h3>
    <p>
      Hold the Pico’s BOOTSEL button while you plug it in. Installing replaces the program on it.
    </p>
    ${
      connection.support.usb && ownSystem().installsFromPage
        ? html`<div class="row">
            ${button('Install firmware', () => installer.install(), { busy })}
            <p>or copy ${file} to the drive named RPI-RP2.</p>
          </div>`
        : html`<p>Then copy ${file} to the drive named RPI-RP2.</p>`
    }
    ${busy ? html`<progress aria-label="Installing the firmware" value=${fraction}></progress>` : nothing}
    <div role="status">${outcome ? html`<p class="notice good">${outcome}</p>` : nothing}</div>
    ${alert(problem)}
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
      if (await connection.connect(via, { choose })) page.open(undefined);
    };
  return html`${alert(problem)}
    <div class="row">
      ${button('Choose another device', connect(best, true), { look: 'link', busy })}
      <span class="grow"></span>
      ${other ? button('Connect as a serial port', connect(other), { busy }) : nothing}
      ${button(busy ? 'Connecting…' : 'Connect', connect(best), { look: 'primary', busy })}
    </div>`;
}

export function connectDialog(page: Page) {
  const { store, connection, library } = page;
  const { board } = store.settings;
  return {
    title: 'Connect a panel',
    head: segments('Bridge', BOARD_CHOICES, board, (value) => {
      store.set({ board: value });
      connection.report(undefined);
    }),
    body: html`<ol class="guide">
      ${board === 'rp2040' ? firmware(page) : nothing}
      <li>
        <h3>Wire it, with USB unplugged</h3>
        ${wiring(store)}
      </li>
      <li>${systemSetup(board)}</li>
      <li>
        <h3>Plug it in, connect and check</h3>
        <p>
          The page is set for <strong>${library.panel.name}</strong> (${library.panel.chip}). With
          new wiring, press Diagnose and then Test card before you send a picture.
        </p>
        <p class="hint">
          Nothing here has been tried on physical glass yet. If it misbehaves, save the wire log
          under Diagnose for a bug report.
        </p>
      </li>
    </ol>`,
    foot: actions(page),
  };
}
