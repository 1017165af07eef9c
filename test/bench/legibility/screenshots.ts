// Screenshots of text in Chromium, saved and scaled as people's are.
import { PNG } from 'pngjs';

const SENTENCES = [
  'Bus 14 to the station leaves in 6 minutes',
  'Meeting room booked until half past three',
  'Battery 81 percent and charging from solar',
  'Light rain expected on Thursday evening',
  'Your parcel arrives today before noon',
];
/** Around the line's own box. */
const MARGIN = 2;

/**
 * A stripe for each of `themes`, with a line of text `size` pixels high. It is drawn `zoom` times
 * as large, so that the result has to be scaled down to `width` × `height`.
 */
export async function takeScreenshot(browser, { themes, font, size, zoom = 1, jpegQuality }) {
  const [width, stripe] = [Math.round(28 * size), Math.round(2.6 * size)];
  const height = stripe * themes.length;
  const page = await browser.newPage({ viewport: { width, height }, deviceScaleFactor: zoom });
  const rows = themes.map(
    ([text, background], index) =>
      `<div style="color: ${text}; background: ${background}; padding-left: 12px">` +
      `<span>${SENTENCES[index % SENTENCES.length]}</span></div>`,
  );
  await page.setContent(
    `<body style="margin: 0; font: ${size}px/${stripe}px '${font}'">${rows.join('')}`,
  );
  const lines = await page.$$eval(
    'span',
    (spans, margin) =>
      spans.map((span) => {
        const rect = span.getBoundingClientRect();
        const [x, y] = [rect.x, rect.y].map((side) => Math.round(side) - margin);
        const [width, height] = [rect.width, rect.height].map(
          (side) => Math.ceil(side) + 2 * margin,
        );
        return { box: { x, y, width, height }, text: span.textContent };
      }),
    MARGIN,
  );
  if (jpegQuality) {
    const jpeg = await page.screenshot({ type: 'jpeg', quality: jpegQuality });
    const source = `data:image/jpeg;base64,${jpeg.toString('base64')}`;
    await page.setContent(`<body style="margin: 0"><img width="${width}" src="${source}">`);
  }
  const pixels = PNG.sync.read(await page.screenshot());
  await page.close();
  return { pixels, width, height, lines };
}
