// What a visitor does on the page, as Playwright steps.
import type { Page } from 'playwright-core';
import { exportPanel, getPanel } from '../../src/index.js';

/** Only ends a hang, so it is far above what a loaded machine needs. */
export const HANG_MS = 180_000;

export const press = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true }).click();

export const choose = (page: Page, name: string, label: string) =>
  page.getByRole('combobox', { name, exact: true }).selectOption({ label });

export const PICO = 'Raspberry Pi Pico or Pico 2';

/** Runs an action, and waits for the preview that follows from it. */
export async function afterPreview(page: Page, action: () => Promise<unknown>) {
  const seen = await page.evaluateHandle(() => {
    const seen = { preview: false };
    addEventListener('epaper-preview', () => (seen.preview = true), { once: true });
    return seen;
  });
  await action();
  await page.waitForFunction(({ preview }) => preview, seen);
}

export async function openPage(page: Page, url: string) {
  await page.goto(url);
  await page.waitForFunction(() => document.querySelector('epaper-panel')?.image);
}

/** Drops files, given by name, on the page's title, well away from the preview. */
export async function dropFiles(page: Page, files: Record<string, Uint8Array | string>) {
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of files) {
        const content = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
        transfer.items.add(new File([content], name));
      }
      return transfer;
    },
    Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]),
  );
  for (const type of ['dragenter', 'dragover', 'drop']) {
    await page.dispatchEvent('h1', type, { dataTransfer });
  }
}

export const dropAnyFile = (page: Page, name: string, bytes: Uint8Array | string) =>
  dropFiles(page, { [name]: bytes });

/** Drops a file that the page accepts, and waits for its preview. */
export const dropFile = (page: Page, name: string, bytes: Uint8Array | string) =>
  afterPreview(page, () => dropAnyFile(page, name, bytes));

export async function pickPanel(page: Page, id: string) {
  await press(page, /Change panel/);
  await page.getByRole('searchbox').fill(id);
  await page.locator(`[data-panel="${id}"]`).click();
  await page.waitForFunction((id) => {
    const { image, resolvedPanel } = document.querySelector('epaper-panel');
    return (
      resolvedPanel?.id === id &&
      image?.width === resolvedPanel.width &&
      image.height === resolvedPanel.height
    );
  }, id);
}

export async function pickProduct(page: Page, query: string, name: RegExp) {
  await press(page, /Change panel/);
  await page.getByRole('searchbox').fill(query);
  await afterPreview(page, () =>
    page.locator('#panels').getByRole('button', { name }).first().click(),
  );
}

/** Resolves once connected, or rejects with the message that the page shows. */
export async function connect(page: Page, { board = '', via = 'usb' } = {}) {
  if (!(await page.locator('#connect').isVisible())) await press(page, /^Connect (a panel|again)$/);
  if (board) await choose(page, 'Board', board === 'ch341' ? 'CH341A' : PICO);
  await press(page, via === 'usb' ? 'Connect' : 'Connect as a serial port');
  const failure = page.locator('#connect [role=alert]');
  await page.locator('[data-connection=connected]').or(failure).first().waitFor();
  if (await failure.isVisible()) throw new Error(await failure.innerText());
}

/** Waits for the running job. Resolves with what the page says, or rejects with its error. */
export async function outcome(page: Page) {
  const [done, failure] = [page.locator('#step-3 .outcome'), page.locator('#step-3 [role=alert]')];
  await done.or(failure).first().waitFor();
  if (await failure.isVisible()) throw new Error(await failure.innerText());
  return done.innerText();
}

export async function send(page: Page) {
  await press(page, /^Send to the/);
  return outcome(page);
}

/** The prepared picture as `{ width, height, inks }`, in the panel's native orientation. */
export const previewInks = (page: Page) =>
  page
    .locator('epaper-panel')
    .evaluate(({ image }) => ({ width: image.width, height: image.height, inks: image.inks }));

export const glassInks = (page: Page) =>
  page.locator('epaper-panel').evaluate(({ glass: { image } }) => ({
    width: image.width,
    height: image.height,
    inks: image.inks,
  }));

/** Gives the page a listed panel, edited, as a custom one. */
export const loadEditedPanel = (page: Page, id: string, limits: object) => {
  const definition = JSON.parse(exportPanel(getPanel(id)));
  const edited = { ...definition, limits: { ...definition.limits, ...limits } };
  return dropFile(page, 'edited.json', JSON.stringify(edited));
};

/** A rest of an hour cannot run out in a test, however slow the machine. */
export const loadPanelWithLongRest = (page: Page) =>
  loadEditedPanel(page, 'gdew0154t8', { minIntervalMs: 3_600_000 });

export const simulateWith = (page: Page, options: object) =>
  page.locator('epaper-panel').evaluate((element, options) => {
    element.simulatorOptions = options;
  }, options);

export const advanceSimulator = (page: Page, ms: number) =>
  page.locator('epaper-panel').evaluate(({ simulation }, ms) => simulation.advance(ms), ms);

export const type = (page, label, text) =>
  afterPreview(page, () => page.getByLabel(label, { exact: true }).fill(text));
export const pickKind = (page, name) =>
  afterPreview(page, () => page.getByRole('radio', { name }).check());
export const alertText = (page, within = 'body') =>
  page.locator(`${within} p[role=alert]`).innerText();
