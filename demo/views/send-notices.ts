import type { ErrorCode } from 'epaper-panel';
import { html, nothing } from 'lit';
import type { Page } from '../page.js';
import { timeLeft } from '../panels/describe.js';
import { alert, button, reveal } from './controls.js';
import { openDiagnosis, otherPanels } from './diagnosis.js';

const WIRING_ERRORS: readonly (ErrorCode | undefined)[] = [
  'no-panel',
  'wrong-panel',
  'busy-timeout',
  'no-response',
  'miswired',
];

const link = (label: string, act: () => unknown) => button(label, act, { look: 'link' });

function withoutChecks({ jobs }: Page) {
  return html`<div class="notice warning" ${reveal}>
    <p>
      If you are sure of the panel and its wiring, you can skip the checks, but a wrong panel or a
      wiring fault then goes unnoticed and can damage the glass for good.
    </p>
    ${button('Send without checks', () => jobs.sendWithoutChecks())}
  </div>`;
}

function failure(page: Page) {
  const { jobs, library } = page;
  const { problem } = jobs;
  if (!problem || problem.code === 'too-soon') return nothing;
  return html`${alert(problem.message)} ${otherPanels(page, problem.panels)}
  ${problem.code === 'temperature' ? button('Send anyway', () => jobs.sendAnyway()) : nothing}
  ${problem.code === 'firmware-version' ? button('Update the firmware', () => page.open('connect')) : nothing}
  ${WIRING_ERRORS.includes(problem.code) ? button('Find the fault', () => openDiagnosis(page)) : nothing}
  ${problem.fromCheck && library.checks ? withoutChecks(page) : nothing}`;
}

function mismatch(page: Page) {
  const { outcome, result } = page.jobs;
  if (!outcome || !result?.mismatch) return nothing;
  return html`<div class="notice warning" ${reveal}>
    <p>${result.mismatch.message}</p>
    ${otherPanels(page, result.mismatch.panels)}
  </div>`;
}

function question(page: Page) {
  const { feedback, jobs } = page;
  if (!feedback.isAsking) return nothing;
  const reply = (answer: string) => () => {
    feedback.reply(answer);
    page.open('report');
    // Its findings belong in the report.
    if (page.library.checks && !jobs.diagnosis) void jobs.diagnose();
  };
  return html`<div class="notice row" role="group" aria-labelledby="question" ${reveal}>
    <p class="grow" id="question">Does the glass look right?</p>
    ${button('Yes', reply('right'))} ${button('No', reply('wrong'))}
    ${link('Skip', () => feedback.reply(undefined))}
  </div>`;
}

function rest({ element, jobs, live }: Page) {
  const refused = jobs.problem?.code === 'too-soon';
  // Live updates wait for the rest by themselves, and have their own countdown.
  if (element.restMs <= 0 || (live.isRunning && !refused)) return nothing;
  return html`<div class="notice ${refused ? 'warning' : ''}" ${refused ? reveal : nothing}>
    <p>
      ${refused ? html`<strong role="alert">Not sent.</strong>` : nothing} The panel’s maker asks
      for a rest between refreshes:
      <strong role="timer">${timeLeft(element.restMs)}</strong> to go.
      ${link('Send anyway', () => jobs.sendAnyway())}
    </p>
  </div>`;
}

/** What follows from the last job. */
export function sendNotices(page: Page) {
  return [failure(page), mismatch(page), question(page), rest(page)];
}

function liveStatus({ live, store }: Page) {
  if (!live.isRunning) return nothing;
  const next = store.settings.kind === 'photo' ? 'Next picture' : 'Next update';
  const text = live.isWaitingForBridge
    ? 'Updates go on as soon as the board is plugged in again.'
    : html`${next} in <strong role="timer">${timeLeft(live.dueAt - Date.now())}</strong>.`;
  return html`<p class="notice live">${text} ${link('Stop', () => live.stop())}</p>`;
}

function stalePins(page: Page) {
  if (!page.connection.hasStalePins) return nothing;
  return html`<p class="notice warning" ${reveal}>
    This board or panel needs other pins than the connection has.
    ${link('Connect again', () => page.open('connect'))}
  </p>`;
}

function checksOff({ library }: Page) {
  if (library.checks) return nothing;
  return html`<p class="hint">
    Checks are off for this panel. ${link('Turn them on', () => (library.checks = true))}
  </p>`;
}

/** What holds until the user changes it. */
export function standingNotices(page: Page) {
  return [stalePins(page), liveStatus(page), checksOff(page)];
}
