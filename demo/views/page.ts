import { html, nothing } from 'lit';
import iconUrl from '../icon.svg?url';
import type { Page } from '../page.js';
import { careDialog } from './care.js';
import { connectDialog } from './connect.js';
import { diagnosisDialog } from './diagnosis.js';
import { dialog } from './dialog.js';
import { embedDialog } from './embed.js';
import { exportBar, exportDialog } from './exports.js';
import { finderDialog } from './finder.js';
import { panelPicker } from './panel-picker.js';
import { panelStep } from './panel-step.js';
import { pictureStep } from './picture-step.js';
import { reportDialog } from './report.js';
import { sendStep } from './send-step.js';

/** What a disclosure holds could otherwise open behind the Send step, which stays in view. */
const revealOpened = {
  capture: true,
  handleEvent({ target }: Event) {
    if (target instanceof HTMLDetailsElement && target.open)
      target.scrollIntoView({ block: 'nearest' });
  },
};

export function pageView(page: Page) {
  const { progress } = page.jobs;
  const simulatedStage = progress?.simulated ? progress.stage : '';
  return html`
    <header class="masthead">
      <h1><img src=${iconUrl} alt="" width="28" height="28" />epaper-panel</h1>
      <p>Drop a picture anywhere, and put it on e-paper. It never leaves your computer.</p>
    </header>
    <main>
      <section class="preview ${simulatedStage}" aria-label="Preview">${page.element}</section>
      <div class="steps" @toggle=${revealOpened}>
        ${pictureStep(page)} ${panelStep(page)} ${sendStep(page)}
      </div>
      ${exportBar(page)}
    </main>
    <footer class="colophon">
      Nothing here has been tried on physical glass yet. It was checked against datasheets, vendors’
      drivers and a simulator.
      ${import.meta.env.PROD ? html`<a href="licences.txt">Licences</a>` : nothing}
    </footer>
    ${dialog(page, 'panels', panelPicker)} ${dialog(page, 'connect', connectDialog)}
    ${dialog(page, 'diagnosis', diagnosisDialog)} ${dialog(page, 'care', careDialog)}
    ${dialog(page, 'embed', embedDialog)} ${dialog(page, 'export', exportDialog)}
    ${dialog(page, 'finder', finderDialog)} ${dialog(page, 'report', reportDialog)}
  `;
}
