import { html } from 'lit';
import type { Page } from '../page.js';
import { button, checkbox } from './controls.js';

export function careDialog(page: Page) {
  const { jobs, store } = page;
  const task = (label: string, purpose: string, job: () => unknown) => {
    const start = () => {
      page.open(undefined);
      job();
    };
    return html`<div class="task">
      ${button(label, start, { busy: jobs.working })}
      <p>${purpose}</p>
    </div>`;
  };
  return {
    title: 'Care of the panel',
    body: html`${task('Redraw all', 'Sends the whole picture again, as after swapping the panel for another.', () => jobs.redrawAll())}
      ${task('Cleaning cycle', 'Turns the glass black and then white, to lift the ghost of an earlier picture.', () => jobs.clean())}
      ${task('Clear for storage', 'Leaves the glass white. A picture left on it for months can stay for good.', () => jobs.clear())}
      ${task('Read temperature', 'Asks the panel’s own sensor, where the driver board lets it answer.', () => jobs.readTemperature())}
      <div class="task">
        ${checkbox(store, 'dailyRefresh', 'Refresh every 24 h')}
        <p>Redraws the last picture sent, for as long as this page stays open.</p>
      </div>`,
  };
}
