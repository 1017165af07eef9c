import { exportPanel, type Panel } from 'epaper-panel';
import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { ExportFile, Instructions } from '../export/files.js';
import { TARGETS, type FileChoices, type Target } from '../export/targets.js';
import { download, fileStem } from '../files.js';
import type { Page } from '../page.js';
import { button, copyButton, segments, type Choices } from './controls.js';

export const definitionName = ({ id }: Panel) => `${fileStem(id)}.json`;
export const saveDefinition = (panel: Panel) => download(definitionName(panel), exportPanel(panel));

const TARGET_NAMES = (Object.keys(TARGETS) as Target[]).map((name) => [name, name] as const);
const COLOURS: Choices<FileChoices['colors']> = [
  ['real', 'Real colours'],
  ['pure', 'Pure colours'],
];
const ORIENTATIONS: Choices<boolean> = [
  [false, 'Native'],
  [true, 'Upright'],
];

/** Kept until the page is left. */
let choices: FileChoices & { readonly target: Target } = {
  target: 'Any program',
  colors: 'real',
  upright: false,
};

export function exportBar(page: Page) {
  return html`<section class="exports row" aria-label="Use the picture elsewhere">
    ${button('Export…', () => page.open('export'))}
    ${button('Embed', () => page.open('embed'), { look: 'last' })}
  </section>`;
}

const saveButton = ({ label, name, make }: ExportFile) =>
  button(label, async () => download(name, await make()));

function instructions({ text, files, code }: Instructions) {
  if (!files.length) return html`<p class="notice">${text}</p>`;
  return html`<p>${text}</p>
    <div class="row"><span class="hint">Save</span> ${files.map(saveButton)}</div>
    ${code ? html`<pre tabindex="0"><code id="export-code">${code}</code></pre>` : nothing}`;
}

export function exportDialog({ editor, element, library, store }: Page) {
  const choose = (changes: Partial<typeof choices>) => {
    choices = { ...choices, ...changes };
    store.changed();
  };
  const { image } = editor;
  const stem = fileStem(editor.fileName.replace(/\.\w+$/, ''));
  const subject = image && {
    image,
    palette: image.palette ?? library.palette,
    rotation: element.rotation ?? 0,
    stem,
  };
  const parts = subject
    ? TARGETS[choices.target](subject, choices)
    : [{ text: 'There is nothing to export yet. Finish step 1 first.', files: [] }];
  const code = parts.find((part) => part.code)?.code;

  const fileChoices = html`<div class="row">
    ${segments('Colours', COLOURS, choices.colors, (colors) => choose({ colors }))}
    ${segments('Orientation', ORIENTATIONS, choices.upright, (upright) => choose({ upright }))}
  </div>`;
  // Keyed, so that the button stops saying "Copied" when the code changes.
  const copy = code && keyed(code, copyButton('Copy the code', code, 'export-code'));
  return {
    title: 'Export for other firmware',
    head: segments('Target', TARGET_NAMES, choices.target, (target) => choose({ target })),
    body: html`${subject && choices.target === 'Any program' ? fileChoices : nothing}
    ${parts.map(instructions)}`,
    foot: copy ? html`<div class="row">${copy}</div>` : undefined,
  };
}
