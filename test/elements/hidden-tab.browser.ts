import { expect } from 'chai';
import { bar, blackRows, mount, next, NO_WAITING, pngFile, unmountAll } from './helpers.js';

describe('<epaper-panel> in a hidden tab', () => {
  let cover;
  before(async () => {
    cover = window.open('about:blank');
    if (!document.hidden) await new Promise((hidden) => (document.onvisibilitychange = hidden));
  });
  after(() => {
    unmountAll();
    cover.close();
  });

  it('sends its HTML, and each change to it', async () => {
    const src = URL.createObjectURL(await pngFile(bar(30, new OffscreenCanvas(152, 30))));
    const element = await mount(
      `<epaper-panel panel="gdem0266t90" rotate="0" auto-send>
        <div slot="picture"><img src="${src}" loading="lazy" style="display: block"></div>
      </epaper-panel>`,
      { simulatorOptions: NO_WAITING },
    );
    await next(element, 'epaper-done');
    const image = element.querySelector('img');
    image.after(image.cloneNode());
    await next(element, 'epaper-done', () => blackRows(element.glass.image) !== 30);
    expect([blackRows(element.glass.image), document.hidden]).to.eql([60, true]);
  });
});
