import { expect } from 'chai';
import { getPanel, prepare, Display } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import {
  bar,
  blackRows,
  failure,
  holdRefresh,
  mount,
  next,
  NO_WAITING,
  pngFile,
  record,
  stopTime,
  stub,
  stubSetter,
  textOf,
  unmountAll,
  until,
} from './helpers.js';

const PANEL = 'gdem0266t90';
const livePanel = (attributes = '', content = '', properties = {}) =>
  mount(`<epaper-panel panel="${PANEL}" auto-send ${attributes}>${content}</epaper-panel>`, {
    simulatorOptions: NO_WAITING,
    ...properties,
  });
const refreshes = (element) => element.simulation.panel.refreshes;

/** Makes a change, and resolves to the black rows that reach the simulated glass. */
async function glassAfter(element, change = () => undefined) {
  const ended = Promise.race([next(element, 'epaper-done'), next(element, 'epaper-error')]);
  change();
  const { error } = await ended;
  if (error) throw error;
  return blackRows(element.glass.image);
}

let advance;
beforeEach(() => void (advance = stopTime()));
afterEach(unmountAll);

describe('<epaper-panel> with a URL', () => {
  /** Serves a bar of `server.rows` rows, or fails while that is undefined. */
  function serveBar(rows) {
    const server = { rows, requests: 0 };
    stub(window, 'fetch', async () => {
      server.requests++;
      if (server.rows === undefined) return new Response('', { status: 503 });
      return new Response(await pngFile(bar(server.rows)));
    });
    return server;
  }

  const ways = {
    'src property': (element) => (element.src = '/a.png'),
    'src attribute': (element) => element.setAttribute('src', '/a.png'),
    picture: (element) => (element.picture = '/a.png'),
  };
  for (const [way, setAgain] of Object.entries(ways)) {
    it(`fetches it afresh when the same ${way} is set again`, async () => {
      const server = serveBar(10);
      const element = await livePanel('src="/a.png"');
      await glassAfter(element);
      server.rows = 20;
      expect(await glassAfter(element, () => setAgain(element))).to.equal(20);
    });
  }

  it('does not fetch it again for another setting', async () => {
    const server = serveBar(10);
    const element = await livePanel('src="/a.png"');
    await glassAfter(element);
    expect(await glassAfter(element, () => (element.invert = true))).to.equal(286);
    expect(server.requests).to.equal(1);
  });

  for (const [outcome, rows] of [
    ['works', 10],
    ['fails', undefined],
  ]) {
    it(`settles when it ${outcome} and each event sets it again, as a render does`, async () => {
      serveBar(rows);
      const element = await livePanel();
      const render = () => (element.picture = new URL('/a.png', location.href));
      let events = 0;
      for (const type of ['epaper-preview', 'epaper-error']) {
        element.addEventListener(type, () => (events++, render()));
      }
      render();
      await until(() => events);
      for (let round = 0; round < 3; round++) await element.reload().catch(() => undefined);
      expect(events).to.equal(1);
    });
  }

  it('polls it, and sends nothing while it is unchanged, in any mode', async () => {
    const server = serveBar(10);
    const element = await livePanel('src="/a.png" poll="60" mode="fast"');
    await glassAfter(element);
    advance(59_999);
    await element.run(() => undefined);
    expect(server.requests).to.equal(1);
    advance(1);
    await until(() => server.requests === 2);
    await element.reload();
    await glassAfter(element, () => (element.brightness = 0));
    expect(refreshes(element)).to.equal(1);

    server.rows = 20;
    expect(await glassAfter(element, () => advance(60_000))).to.equal(20);
  });

  it('keeps the glass and the preview when a fetch fails, says so, and tries again', async () => {
    const server = serveBar(10);
    const element = await livePanel('src="/a.png" poll="3600"');
    await glassAfter(element);
    server.rows = undefined;
    advance(3_600_000);
    expect((await next(element, 'epaper-error')).error.code).to.equal('picture-unreachable');
    expect(await textOf(element, 'error')).to.contain('503');
    expect([blackRows(element.image), blackRows(element.glass.image)]).to.eql([10, 10]);

    server.rows = 20;
    expect(await glassAfter(element, () => advance(5000))).to.equal(20);
    expect(element.error).to.equal(undefined);
  });

  it('tries a failed send again at the next poll', async () => {
    serveBar(10);
    const simulatorOptions = { ...NO_WAITING, faults: { noPanel: true } };
    const element = await livePanel('src="/a.png" poll="60"', '', { simulatorOptions });
    await next(element, 'epaper-error');
    element.simulation.setFaults({});
    expect(await glassAfter(element, () => advance(60_000))).to.equal(10);
  });

  it('stops polling when it is removed', async () => {
    const server = serveBar(10);
    const element = await livePanel('src="/a.png" poll="60"');
    await glassAfter(element);
    element.remove();
    await element.reload().catch(() => undefined);
    advance(600_000);
    await element.reload().catch(() => undefined);
    expect(server.requests).to.equal(1);
  });
});

describe('<epaper-panel> with HTML in its slot', () => {
  const barOf = (rows) => `<div style="height: ${rows}px; background: #000"></div>`;
  const withHtml = (markup, attributes = '') =>
    livePanel(`rotate="0" ${attributes}`, `<div slot="picture">${markup}</div>`);
  const setRows = (element, rows) =>
    (element.querySelector('[slot] > div').style.height = `${rows}px`);

  it('lays it out at the upright size, which is landscape unless `rotate` says', async () => {
    const element = await livePanel('', `<div slot="picture">${barOf(38)}</div>`);
    const size = () => [element.firstChild.offsetWidth, element.firstChild.offsetHeight];
    expect([await glassAfter(element), element.rotation, size()]).to.eql([74, 90, [296, 152]]);
    const rows = await glassAfter(element, () => (element.rotate = 180));
    expect([rows, size()]).to.eql([38, [152, 296]]);
  });

  it('lays it out inside the margin, and does not scale it', async () => {
    expect(await glassAfter(await withHtml(barOf(40), 'margin="5 38"'))).to.equal(20);
  });

  it('merges a burst of changes, and the latest wins over those made during a refresh', async () => {
    const device = simulate(PANEL);
    const element = await withHtml(barOf(10));
    await glassAfter(element);
    await Promise.all([element.connect({ bridge: device.bridge }), next(element, 'epaper-done')]);
    const previews = record(element, 'epaper-preview');
    const held = holdRefresh(element, device.bridge);
    for (const rows of [11, 12, 13]) setRows(element, rows);
    const release = await held;
    for (const rows of [14, 15]) {
      setRows(element, rows);
      await next(element, 'epaper-preview');
    }
    release();
    await until(() => !element.busy);
    expect(previews.map(({ image }) => blackRows(image))).to.eql([13, 14, 15]);
    expect([device.panel.refreshes, blackRows(device.glass())]).to.eql([3, 15]);
  });

  it('follows a change inside a shadow root', async () => {
    const element = await withHtml(barOf(10));
    await glassAfter(element);
    const widget = document.createElement('div');
    widget.attachShadow({ mode: 'open' }).innerHTML = barOf(5);
    expect(await glassAfter(element, () => element.firstChild.append(widget))).to.equal(15);
    expect(await glassAfter(element, () => (widget.shadowRoot.innerHTML = barOf(7)))).to.equal(17);
  });

  it('follows drawing on a canvas', async () => {
    const element = await withHtml(
      '<canvas width="152" height="296" style="display: block"></canvas>',
    );
    await glassAfter(element);
    bar(33, element.querySelector('canvas'));
    expect(await glassAfter(element, () => advance(1000))).to.equal(33);
  });

  it('yields to `picture` while that is set, and takes HTML that comes later', async () => {
    const element = await livePanel('rotate="0"');
    const add = () => (element.innerHTML = `<div slot="picture">${barOf(10)}</div>`);
    expect(await glassAfter(element, add)).to.equal(10);
    expect(await glassAfter(element, () => (element.picture = bar(20)))).to.equal(20);
    expect(await glassAfter(element, () => (element.picture = undefined))).to.equal(10);
    element.replaceChildren();
    await until(() => !element.image);
  });

  it('draws the rest, and names what it could not, once', async () => {
    const element = await withHtml(
      `${barOf(10)}<img src="/missing.png" alt=""><iframe id="map"></iframe>
       <svg width="1" height="1"><use href="#nowhere"/></svg>`,
    );
    element.addEventListener('epaper-warning', (event) => event.preventDefault());
    const warnings = record(element, 'epaper-warning');
    expect(await glassAfter(element)).to.equal(10);
    await glassAfter(element, () => setRows(element, 11));
    expect(warnings.map(({ message }) => message))
      .to.eql(element.warnings)
      .and.have.length(3);
    expect(await textOf(element, 'controls')).to.match(
      /<iframe id="map">.*#nowhere.*missing\.png.*404/,
    );
  });

  it('keeps an image through a loss of the network', async () => {
    const src = URL.createObjectURL(await pngFile(bar(30, new OffscreenCanvas(152, 30))));
    const element = await withHtml(`${barOf(10)}<img src="${src}" style="display: block">`);
    expect(await glassAfter(element)).to.equal(40);
    URL.revokeObjectURL(src);
    expect(await glassAfter(element, () => setRows(element, 11))).to.equal(41);
  });

  it('loads no large data URL into the page, since Chromium never frees those', async () => {
    const { set } = Object.getOwnPropertyDescriptor(HTMLImageElement.prototype, 'src');
    const loaded = [];
    const element = await withHtml(`${barOf(1)}<canvas></canvas>`);
    stubSetter(HTMLImageElement.prototype, 'src', function (url) {
      if (this.ownerDocument === document) loaded.push(url.length);
      set.call(this, url);
    });
    await glassAfter(element);
    expect(Math.max(...loaded)).to.be.within(1, 100);
  });

  it('draws all of it again after forget()', async () => {
    const element = await withHtml(barOf(10));
    await glassAfter(element);
    void element.forget();
    expect([(await next(element, 'epaper-done')).mode, refreshes(element)]).to.eql(['full', 2]);
  });

  it('keeps the chip awake for `keep-awake-ms`, with high voltage off', async () => {
    const element = await withHtml(barOf(10), 'keep-awake-ms="90000"');
    await glassAfter(element);
    expect(element.simulation.panel).to.include({ asleep: false, highVoltage: false });
    element.simulation.advance(91_000);
    await until(() => element.simulation.panel.asleep);
  });
});

describe('an HTML element in the library', () => {
  it('is laid out at the upright size for the moment, over the background behind it', async () => {
    const page = await mount(
      '<div style="background: #000"><p style="margin: 0"><b style="display: block; height: 25%; background: #fff"></b>&nbsp;</p></div>',
    );
    const card = page.firstChild;
    const before = card.getBoundingClientRect().toJSON();
    const device = simulate(PANEL);
    await new Display(device.bridge, PANEL).show(card, { rotate: 0 });
    expect(blackRows(device.glass())).to.equal(222);
    expect(card.getBoundingClientRect().toJSON()).to.eql(before);
  });

  it('is refused when it is in no document', async () => {
    const error = await failure(prepare(document.createElement('div'), getPanel(PANEL)));
    expect(error.code).to.equal('bad-argument');
    expect(error.message).to.contain('not in a document');
  });
});
