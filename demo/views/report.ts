import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Page } from '../page.js';
import { reportText } from '../report.js';
import { button, copyButton, reveal } from './controls.js';
import { finding, openDiagnosis } from './diagnosis.js';

interface Symptom {
  readonly seen: string;
  readonly cure: string;
  readonly action?: readonly [label: string, act: (page: Page) => unknown];
}

function findPanel(page: Page, { sameInks }: { sameInks: boolean }) {
  page.finder.startFrom(page.library.panel, { sameInks });
  page.open('finder');
}

const SYMPTOMS: readonly Symptom[] = [
  {
    seen: 'Nothing changed',
    cure: 'A wire is open, the ribbon is reversed or not latched, or the driver board’s PWR pin is not tied high.',
    action: ['Find the fault', openDiagnosis],
  },
  {
    seen: 'It is pale or uneven',
    cure: 'Set the driver board’s booster switch: 0.47 Ω for UC and JD chips, 3 Ω for SSD chips. In the cold, choose the full refresh.',
  },
  {
    seen: 'It has a red or yellow veil',
    cure: 'A three-colour panel is being driven as black and white. Choose its version with the third ink.',
    action: ['Find my panel', (page) => findPanel(page, { sameInks: false })],
  },
  {
    seen: 'It is mirrored, shifted or inverted',
    cure: 'The panel is another revision that looks the same. The test card tells them apart.',
    action: ['Find my panel', (page) => findPanel(page, { sameInks: true })],
  },
  {
    seen: 'It is noise, or only a part of the picture',
    cure: 'Either the wires are too long for the clock, or the panel is another one.',
    action: [
      'Send again at 1 MHz',
      (page) => {
        page.open(undefined);
        page.store.set({ spiHz: 1_000_000 });
        return page.jobs.redrawAll();
      },
    ],
  },
  {
    seen: 'The last picture shows through',
    cure: 'That is ghosting. The cleaning cycle turns the glass black and then white to lift it.',
    action: [
      'Run the cleaning cycle',
      (page) => {
        page.open(undefined);
        return page.jobs.clean();
      },
    ],
  },
  {
    seen: 'The colours differ from the preview',
    cure: 'Glass varies. Show the test card, and match the colours under “Inks and definition” in step 2 to its bars.',
  },
];

function symptoms(page: Page, chosen: Symptom | undefined) {
  const action = chosen?.action;
  const faults = page.jobs.diagnosis?.findings.filter(({ severity }) => severity === 'fault');
  return html`<div class="stack" role="radiogroup" aria-label="What you see">
      ${SYMPTOMS.map(
        ({ seen }) =>
          html`<label class="check">
            <input
              type="radio"
              name="symptom"
              .checked=${live(seen === chosen?.seen)}
              @change=${() => page.feedback.reply(seen)}
            />
            ${seen}
          </label>`,
      )}
    </div>
    <div class="stack" role="status">
      ${
        chosen
          ? html`<div class="notice cure" ${reveal}>
              <p>${chosen.cure}</p>
              ${action ? button(action[0], () => action[1](page), { busy: page.jobs.working }) : nothing}
            </div>`
          : nothing
      }
      ${faults?.map((fault) => finding(fault))}
    </div>`;
}

/** The report, folded away, and the button that copies it. */
export function reportParts(page: Page, verdict: readonly string[]) {
  const text = reportText(page, verdict);
  return {
    body: html`<p class="hint">
        The report has the panel, the board, the firmware, the browser, the timings, the findings
        and the wire log. It has no picture and no file name, and nothing is sent anywhere.
      </p>
      <details>
        <summary>Read the report</summary>
        <pre tabindex="0"><code id="report-text">${text}</code></pre>
      </details>`,
    copy: page.jobs.working
      ? button('Testing the wires…', () => undefined, { look: 'primary last', busy: true })
      : copyButton('Copy the report', text, 'report-text'),
  };
}

export function reportDialog(page: Page) {
  const { answer } = page.feedback;
  const isRight = answer === 'right';
  const chosen = SYMPTOMS.find(({ seen }) => seen === answer);
  const verdict = isRight ? 'looks right' : `looks wrong. ${chosen?.seen ?? ''}`.trim();
  const { body, copy } = reportParts(page, [`Glass: ${verdict}`]);
  const thanks = html`<p>
    You may be the first to try this panel. Please paste the report into an issue of the project, so
    that the next owner knows that it works.
  </p>`;
  return {
    title: isRight ? 'Good news' : 'What do you see?',
    body: html`${isRight ? thanks : symptoms(page, chosen)} ${body}`,
    foot: html`<div class="row">${copy}</div>`,
  };
}
