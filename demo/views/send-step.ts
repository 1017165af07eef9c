import type { ErrorCode } from 'epaper-panel';
import { html, nothing } from 'lit';
import type { Page } from '../page.js';
import { alert, button, reveal, step } from './controls.js';

const STAGES = {
  preparing: 'Preparing',
  resting: 'Letting the panel rest',
  waking: 'Waking the panel',
  sending: 'Sending the picture',
  refreshing: 'Refreshing the glass',
  done: 'Finishing',
};

const WIRING_ERRORS: readonly (ErrorCode | undefined)[] = [
  'no-panel',
  'wrong-panel',
  'busy-timeout',
  'no-response',
  'miswired',
];

function clock(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

function target(page: Page) {
  const { stage, connection, sender } = page;
  const { bridge } = stage;
  const lost = stage.connection === 'lost';
  const simulator = connection.simulatedFault ? 'Simulator, with a fault' : 'Simulator';
  const name = bridge?.info.name ?? (lost ? 'Unplugged' : simulator);
  const canSend = connection.support.usb || connection.support.serial;
  const disconnect = button(lost ? 'Use the simulator' : 'Disconnect', () => stage.disconnect(), {
    look: 'link',
    busy: sender.working,
  });
  const connect = button(lost ? 'Connect again' : 'Connect a panel', () => page.open('connect'), {
    look: lost ? 'link' : '',
    busy: sender.working,
  });
  return html`<div class="row">
      <p class="target grow ${stage.connection}" data-connection=${stage.connection}>
        ${name}${sender.temperature === undefined ? '' : html` <small>${sender.temperature.toFixed(0)} °C</small>`}
      </p>
      ${bridge || lost ? disconnect : nothing} ${bridge || !canSend ? nothing : connect}
    </div>
    ${canSend ? nothing : html`<p class="notice">${connection.support.reason} You can still convert, export and simulate.</p>`}`;
}

function progress({ sender, stage }: Page) {
  const { stage: now, fraction, remainingMs } = sender.progress ?? { stage: 'waking' as const };
  const left = remainingMs ? `about ${Math.ceil(remainingMs / 1000)} s left` : 'nearly done';
  return html`<div class="progress" ${reveal}>
    <div class="row">
      <span class="grow">${STAGES[now]}…</span>
      ${remainingMs === undefined ? nothing : html`<span role="timer">${left}</span>`}
      ${now === 'sending' || now === 'resting' ? button('Cancel', () => stage.cancel(), { look: 'link' }) : nothing}
    </div>
    <progress aria-label=${STAGES[now]} value=${fraction ?? nothing}></progress>
  </div>`;
}

function expectedGlass({ sender, shelf }: Page) {
  if (!sender.expectedGlass) return nothing;
  return html`<epaper-preview
    class="expected"
    alt="The test card, as the glass should show it"
    .image=${sender.expectedGlass}
    .palette=${shelf.panel.palette}
  ></epaper-preview>`;
}

function rest({ stage, sender }: Page) {
  const refused = sender.problem?.code === 'too-soon';
  if (stage.restMs <= 0) return nothing;
  return html`<div class="notice ${refused ? 'warning' : ''}" ${refused ? reveal : nothing}>
    <p>
      ${refused ? html`<strong role="alert">Not sent.</strong>` : nothing} The panel’s maker asks
      for a rest between refreshes:
      <strong role="timer">${clock(stage.restMs)}</strong> to go.
      ${button('Send anyway', () => sender.insist(), { look: 'link' })}
    </p>
  </div>`;
}

function failure(page: Page) {
  const { sender } = page;
  const { problem } = sender;
  if (!problem || problem.code === 'too-soon') return nothing;
  return html`${alert(problem.message)}
  ${problem.code === 'temperature' ? button('Send anyway', () => sender.insist()) : nothing}
  ${WIRING_ERRORS.includes(problem.code) ? button('Find the fault', () => diagnose(page)) : nothing}`;
}

function diagnose(page: Page) {
  page.open('diagnosis');
  page.sender.diagnose();
}

export function sendStep(page: Page) {
  const { sender, stage } = page;
  const busy = sender.working;
  const label = stage.connection === 'simulated' ? 'Send to the simulator' : 'Send to the panel';
  return step(
    3,
    'Send',
    html`${target(page)}
      ${button(label, () => sender.send(), { look: 'primary send', busy: busy || !page.studio.image })}
      <div class="report" role="status">
        ${busy ? progress(page) : nothing}
        ${
          sender.outcome
            ? html`<div class="row" ${reveal}>
                <p class="outcome grow">${sender.outcome}</p>
                ${expectedGlass(page)}
              </div>`
            : nothing
        }
      </div>
      ${busy ? nothing : [failure(page), rest(page)]}`,
    html`<div class="row">
      ${button('Test card', () => sender.showTestCard(), { look: 'link', busy })}
      ${button('Diagnose', () => diagnose(page), { look: 'link', busy })}
      ${button('Care', () => page.open('care'), { look: 'link' })}
    </div>`,
  );
}
