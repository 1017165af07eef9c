import {
  exportCArray,
  exportPanel,
  exportPlanes,
  exportPng,
  type InkImage,
  type Panel,
} from 'epaper-panel';
import { html } from 'lit';
import { download, fileStem } from '../files.js';
import type { Page } from '../page.js';
import { button } from './controls.js';

export const definitionName = ({ id }: Panel) => `${fileStem(id)}.json`;
export const saveDefinition = (panel: Panel) => download(definitionName(panel), exportPanel(panel));

export function exportBar(page: Page) {
  const { library, editor } = page;
  const { palette, panel } = library;
  const picture = fileStem(editor.fileName.replace(/\.\w+$/, ''));
  const stem = `${picture}-${panel.width}x${panel.height}`;
  const planesOf = (image: InkImage) =>
    new Blob(exportPlanes(image, palette).map(({ data }) => data));
  const offer = (label: string, save: (image: InkImage) => unknown) =>
    button(label, () => editor.image && save(editor.image), { busy: !editor.image });
  return html`<section class="exports row" aria-labelledby="exports-title">
    <h2 id="exports-title">Export</h2>
    ${offer('PNG', async (image) => download(`${stem}.png`, await exportPng(image, palette)))}
    ${offer('Raw planes', (image) => download(`${stem}.bin`, planesOf(image)))}
    ${offer('C array', (image) => download(`${stem}.h`, exportCArray(image, palette, picture)))}
    ${button('Embed', () => page.open('embed'), { look: 'last' })}
  </section>`;
}
