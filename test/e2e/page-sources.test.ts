import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { pdfCard } from '../page/pdf.js';
import { glass, png, preview, RAMP } from '../page/pictures.js';
import {
  afterPreview,
  alertText,
  choose,
  dropAnyFile,
  dropFiles,
  loadEditedPanel,
  openPage,
  outcome,
  pickKind,
  pickPanel,
  press,
  send,
  simulateWith,
  type,
} from '../page/user.js';
import { visitor } from '../page/visit.js';

const visit = visitor();

const HOUR_MS = 3_600_000;
const stripes = (width) => png(64, 64, (x) => Array(3).fill(x % (2 * width) < width ? 0 : 255));

/** A visit whose clock the test moves. Intervals are an hour, so that none ends by itself. */
async function visitWithClock() {
  const time = new Date('2026-03-14T09:00:00Z');
  const page = await visit({ time, locale: 'en-GB', timezoneId: 'UTC' });
  await loadEditedPanel(page, 'gdem0266t90', { minIntervalMs: 0 });
  await simulateWith(page, { speed: 1000 });
  return page;
}

async function nextUpdate(page) {
  const seen = await page.evaluateHandle(() => {
    const seen = { ended: false };
    for (const type of ['epaper-done', 'epaper-error']) {
      addEventListener(type, () => (seen.ended = true), { once: true });
    }
    return seen;
  });
  await page.clock.fastForward(HOUR_MS + 1000);
  await page.waitForFunction(({ ended }) => ended, seen);
}

/** Reloads once the album is written. A transaction waits for the writes that began before it. */
async function reload(page) {
  await page.evaluate(async () => {
    const result = (request) =>
      new Promise((done) => (request.onsuccess = () => done(request.result)));
    const database = await result(indexedDB.open('epaper-panel:album'));
    await result(database.transaction('pictures').objectStore('pictures').count());
  });
  await openPage(page, page.url());
}

describe('an album', () => {
  it('names a bad file, keeps order and settings over a reload, and runs as a slideshow', async () => {
    const page = await visitWithClock();
    const names = () =>
      page.locator('.album .thumbnail').evaluateAll((all) => all.map((one) => one.title));
    const files = { 'a.png': RAMP, 'notes.txt': 'words', 'b.png': stripes(4), 'c.png': stripes(8) };
    await dropFiles(page, files);
    await page.getByText('1 of 3: a.png').waitFor();
    expect(await alertText(page)).toMatch(/^notes\.txt: [^\n]+$/);

    await afterPreview(page, () => press(page, 'c.png'));
    await type(page, 'Caption', 'Only on c');
    const captioned = await preview(page);
    await press(page, 'Earlier');
    await afterPreview(page, () => press(page, 'a.png'));
    expect(await page.getByLabel('Caption').inputValue()).toBe('');
    await choose(page, 'Slideshow', 'Every hour');
    await send(page);
    const first = await glass(page);

    await reload(page);
    await simulateWith(page, { speed: 1000 });
    expect(await names()).toEqual(['a.png', 'c.png', 'b.png']);
    expect(await preview(page)).toBe(first);
    await nextUpdate(page);
    expect(await glass(page)).toBe(captioned);

    await press(page, 'Remove');
    expect(await names()).toEqual(['a.png', 'b.png']);
    await press(page, 'Remove all');
    expect(await page.locator('.live').count()).toBe(0);
    await reload(page);
    expect(await names()).toEqual([]);
  });
});

describe('a live source', () => {
  it('keeps a clock up to date, with the chip kept awake, until Stop', async () => {
    const page = await visitWithClock();
    await page.clock.setFixedTime('2026-03-14T09:00:00Z');
    await pickKind(page, 'Clock');
    await choose(page, 'Update', 'Every hour');
    await send(page);
    const nine = await glass(page);
    const options = await page.locator('epaper-panel').evaluate((e) => e.displayOptions);
    expect(options.keepAwakeMs).toBe(20 * 60_000);

    await page.clock.setFixedTime('2026-03-14T10:00:00Z');
    await nextUpdate(page);
    expect(await glass(page)).not.toBe(nine);
    expect(await glass(page)).toBe(await preview(page));
    await press(page, 'Stop');
    expect(await page.locator('.live').count()).toBe(0);
  });

  it('fetches an address afresh, and keeps the glass when that fails', async () => {
    const page = await visitWithClock();
    let reply = { body: stripes(4) };
    await page.route('**/live.png', (route) => route.fulfill(reply));
    await page.getByRole('radio', { name: 'URL' }).check();
    await page.getByLabel('Address of the picture').fill(`${page.url()}live.png`);
    await afterPreview(page, () => press(page, 'Load'));
    await choose(page, 'Update', 'Every hour');
    // A mode that is named would redraw the same picture, if the page let it.
    await afterPreview(page, () => choose(page, 'Refresh', 'Full'));
    await send(page);
    const first = await glass(page);
    await nextUpdate(page);
    expect(await outcome(page)).toMatch(/already shows/);

    reply = { status: 503 };
    await nextUpdate(page);
    expect(await alertText(page)).toMatch(/503/);
    expect(await glass(page)).toBe(first);

    reply = { body: stripes(8) };
    await nextUpdate(page);
    await outcome(page);
    expect(await glass(page)).not.toBe(first);
    expect(await glass(page)).toBe(await preview(page));
    await press(page, 'Embed');
    expect(await page.locator('#snippet').innerText()).toMatch(/live\.png"\s+poll="3600"/);
  });
});

describe('HEIC and PDF', () => {
  const heic = readFileSync(new URL('../picture/files/still.heic', import.meta.url));

  /** Drops a file over a black picture, and names the inks that then cover a tenth or more. */
  async function inksOf(page, name, bytes) {
    const untilBlack = (wanted) =>
      page.waitForFunction(
        (wanted) =>
          document.querySelector('epaper-panel').image.inks.every((ink) => !ink) === wanted,
        wanted,
      );
    await dropAnyFile(
      page,
      'black.png',
      png(1, 1, () => [0, 0, 0]),
    );
    await untilBlack(true);
    await dropAnyFile(page, name, bytes);
    await untilBlack(false);
    return page.locator('epaper-panel').evaluate(({ image: { inks, palette } }) => {
      const isCommon = (ink) => inks.filter((other) => other === ink).length > inks.length / 10;
      return palette.filter((_, ink) => isCommon(ink)).map(({ name }) => name);
    });
  }

  it('open with decoders that load only then, and work offline afterwards', async () => {
    const page = await visit({ serviceWorkers: 'allow' });
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const storedDecoders = () =>
      page.evaluate(async () => {
        const requests = await (await caches.open((await caches.keys())[0])).keys();
        return requests.flatMap(({ url }) => /(heic|pdf)\.worker|pdfium/.exec(url)?.[0] ?? []);
      });
    expect(await storedDecoders()).toEqual([]);
    await pickPanel(page, 'waveshare-2in13b-v4');
    const CARD = ['black', 'white', 'red'];
    expect(await inksOf(page, 'IMG_0001.HEIC', heic)).toEqual(CARD);
    expect(await storedDecoders()).toEqual(['heic.worker']);
    expect(await inksOf(page, 'ticket.pdf', pdfCard({ pages: 2 }))).toEqual(CARD);
    await page.getByText('The PDF has 2 pages, and the first is shown.').waitFor();
    const fit = () => page.locator('epaper-panel').evaluate((element) => element.fit);
    expect(await fit()).toBe('contain');
    expect((await storedDecoders()).sort()).toEqual(['heic.worker', 'pdf.worker', 'pdfium']);

    await page.context().route('**', (route) => route.abort());
    await page.context().setOffline(true);
    await openPage(page, page.url());
    expect(await inksOf(page, 'label.pdf', pdfCard())).toEqual(CARD);
    expect(await inksOf(page, 'IMG_0002.HEIC', heic)).toEqual(CARD);
    expect(await fit()).toBe('cover');
  });

  it("have an iPhone's Display P3 colours converted", async () => {
    // Made by heif-enc from a Display P3 canvas that was filled with rgb(220 40 40).
    const file = [...readFileSync(new URL('../page/display-p3.heic', import.meta.url))];
    const page = await visit();
    const colour = await page.locator('epaper-panel').evaluate(async ({ decoder }, file) => {
      const request = { format: 'HEIC', signal: new AbortController().signal };
      return [...(await decoder(new Blob([new Uint8Array(file)]), request)).data.subarray(0, 3)];
    }, file);
    // Read without its profile it would be 202, 58, 50.
    [220, 40, 40].forEach((part, at) => expect(Math.abs(colour[at] - part)).toBeLessThan(6));
  });

  it('are refused with the cause: a password, or a decoder that is out of reach', async () => {
    const page = await visit();
    await dropAnyFile(page, 'locked.pdf', pdfCard({ locked: true }));
    expect(await alertText(page)).toMatch(/^locked\.pdf: The PDF needs a password/);
    await page.context().route('**/heic.worker*', (route) => route.abort());
    await dropAnyFile(page, 'IMG.HEIC', heic);
    await page.getByText(/^IMG\.HEIC: The HEIC decoder could not be loaded.*online/).waitFor();
  });
});
