import rulesUrl from 'epaper-panel/70-epaper-panel.rules?url';
import { html, nothing } from 'lit';
import type { BridgeKind } from '../hardware/pinouts.js';

const RULES = '70-epaper-panel.rules';

const linux = (board: BridgeKind) =>
  html`<p>
      Download <a href=${rulesUrl} download=${RULES}>the udev rules</a>, run this in their folder,
      and plug the board in again.
    </p>
    <pre><code>sudo cp ${RULES} /etc/udev/rules.d/${'\n'}sudo udevadm control --reload</code></pre>
    <p class="hint">
      Chromium from a snap also needs <code>sudo snap connect chromium:raw-usb</code>.
      ${
        board === 'ch341'
          ? html`From Linux 6.11 a kernel driver may take the board; free it with
              <code>sudo modprobe -r spi_ch341</code>.`
          : nothing
      }
    </p>`;

const windows = (board: BridgeKind) =>
  board === 'ch341'
    ? html`<p>
        Use Zadig to bind the <strong>WinUSB</strong> driver to the device 1A86:5512. Tools that
        need WCH’s own driver stop working until you restore it.
      </p>`
    : html`<p>Nothing to install.</p>`;

const SYSTEMS = [
  {
    name: 'Android',
    agent: /Android/,
    steps: () => html`<p>Use Chrome and an OTG adapter, and accept Android’s prompt.</p>`,
  },
  { name: 'Windows', agent: /Windows/, steps: windows },
  {
    name: 'macOS or ChromeOS',
    agent: /Mac OS|CrOS/,
    steps: () => html`<p>Nothing to install.</p>`,
  },
  { name: 'Linux', agent: /Linux/, steps: linux },
] as const;

export function ownSystem() {
  const system = SYSTEMS.find(({ agent }) => agent.test(navigator.userAgent)) ?? SYSTEMS[3];
  // Windows has no driver for a Pico's bootloader, but does show its drive.
  return { ...system, installsFromPage: system.name !== 'Windows' };
}

/** The step for the visitor's system, with the others folded away. */
export function systemSetup(board: BridgeKind) {
  const own = ownSystem();
  const others = SYSTEMS.filter(({ name }) => name !== own.name);
  return html`<h3>Allow access on ${own.name}</h3>
    ${own.steps(board)}
    <details>
      <summary>Other systems</summary>
      ${others.map(
        ({ name, steps }) =>
          html`<h4>${name}</h4>
            ${steps(board)}`,
      )}
    </details>`;
}
