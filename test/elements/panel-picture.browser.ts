import { expect } from 'chai';
import { nextTurn } from '../../src/core/tasks.js';
import { exportPanel, getPanel } from '../../src/index.js';
import {
  bar,
  blackRows,
  drag,
  failure,
  mount,
  next,
  part,
  NO_WAITING,
  pngFile,
  record,
  stallDownloads,
  stopTime,
  stub,
  textOf,
  unmountAll,
  until,
} from './helpers.js';

const panelWith = (attributes = '', properties = {}, content = '') =>
  mount(`<epaper-panel panel="gdem0266t90" ${attributes}>${content}</epaper-panel>`, {
    simulatorOptions: NO_WAITING,
    ...properties,
  });

async function previewAfter(element, change) {
  const previewed = next(element, 'epaper-preview');
  change();
  return previewed;
}

describe('<epaper-panel> preparing a picture', () => {
  beforeEach(() => void stopTime());
  afterEach(unmountAll);

  it('previews `src` and follows its attributes, also their removal', async () => {
    const src = URL.createObjectURL(await pngFile(bar(40)));
    const element = await panelWith(`src="${src}"`);
    const { image } = await next(element, 'epaper-preview');
    expect([image.width, image.height, blackRows(image)]).to.eql([152, 296, 40]);
    expect(element.image).to.equal(image);

    await previewAfter(element, () => element.toggleAttribute('invert'));
    expect(blackRows(element.image)).to.equal(256);
    await previewAfter(element, () => element.setAttribute('rotate', '180'));
    expect(element.rotation).to.equal(180);
    await previewAfter(element, () => element.removeAttribute('rotate'));
    expect(element.rotation).to.equal(0);
    await previewAfter(element, () => element.setAttribute('panel', 'gdew0154t8'));
    expect(element.image.height).to.equal(152);

    element.removeAttribute('src');
    await until(() => !element.image);
    expect((await part(element, 'empty')).hidden).to.equal(false);
  });

  it('goes back to `src` when it is set again after another picture', async () => {
    const src = URL.createObjectURL(await pngFile(bar(40)));
    const element = await panelWith(`src="${src}"`);
    await previewAfter(element, () => (element.picture = bar(7)));
    await previewAfter(element, () => element.setAttribute('src', src));
    expect(blackRows(element.image)).to.equal(40);
  });

  it('reads the same image element or InkImage afresh when it is set again', async () => {
    const element = await panelWith();
    const image = new Image();
    for (const rows of [10, 20]) {
      image.src = URL.createObjectURL(await pngFile(bar(rows)));
      await previewAfter(element, () => (element.picture = image));
      expect(blackRows(element.image)).to.equal(rows);
    }
    const inks = element.image;
    for (const rows of [30, 40]) {
      inks.inks.fill(inks.inks[0], 0, rows * inks.width);
      await previewAfter(element, () => (element.picture = inks));
      expect(blackRows(element.image)).to.equal(rows);
    }
  });

  describe('over a poor network', () => {
    it('drops a stalled download when a canvas replaces it', async () => {
      const stalled = stallDownloads();
      const element = await panelWith('src="/a.png"');
      const signal = await stalled;
      const { image } = await previewAfter(element, () => (element.picture = bar(7)));
      expect([blackRows(image), signal.aborted]).to.eql([7, true]);
    });

    it('stops the download of a definition when it is removed', async () => {
      const stalled = stallDownloads();
      const element = await panelWith('definition="/a.json"');
      const signal = await stalled;
      element.remove();
      await nextTurn();
      expect(signal.aborted).to.equal(true);
    });

    it('tries a failed download again on send()', async () => {
      stub(window, 'fetch', () => Promise.reject(new TypeError('offline')));
      const element = await panelWith('src="/a.png"');
      expect((await next(element, 'epaper-error')).error.code).to.equal('picture-unreachable');
      window.fetch = async () => new Response(await pngFile(bar(40)));
      await element.send();
      expect(blackRows(element.glass.image)).to.equal(40);
    });

    it('lets go of a cancelled call that waits for a download or a chooser', async () => {
      const never = new Promise(() => undefined);
      stub(window, 'fetch', () => never);
      const picture = await panelWith('src="/a.png"');
      const definition = await panelWith('definition="/a.json"');
      const chooser = await panelWith();
      chooser.connect({ bridge: never });
      for (const [element, call] of [
        [picture, () => picture.send()],
        [definition, () => definition.run(() => 0)],
        [chooser, () => chooser.run(() => 0)],
      ]) {
        const failed = failure(call());
        await nextTurn();
        element.cancel();
        expect([(await failed).code, element.busy]).to.eql(['aborted', false]);
      }
    });
  });

  it('reads the crop from its attribute, and numbers from text as frameworks set them', async () => {
    const picture = bar(296, new OffscreenCanvas(152, 592));
    const element = await panelWith('fit="cover" crop="0.5 0.25"', { picture, rotate: '0' });
    expect(blackRows((await next(element, 'epaper-preview')).image)).to.equal(222);
  });

  it('frames the picture by `margin`, `background` and `magnify`', async () => {
    const attributes = 'fit="stretch" rotate="0" margin="10 0 20" background="black"';
    const element = await panelWith(attributes, { picture: bar(0) });
    expect(blackRows((await next(element, 'epaper-preview')).image)).to.equal(30);
    const magnified = { picture: bar(40), margin: undefined, crop: { x: 0, y: 0 }, magnify: '2' };
    await previewAfter(element, () => Object.assign(element, magnified));
    expect(blackRows(element.image)).to.equal(80);
  });

  it('lifts a dark photograph, unless `tone` is faithful', async () => {
    const data = new Uint8Array(152 * 296 * 4).map((_, at) =>
      at % 4 === 3 ? 255 : 10 + (at >> 2) / 600 + (((at >> 2) * 7919) % 11),
    );
    const element = await panelWith('', { picture: { data, width: 152, height: 296 } });
    const lifted = blackRows((await next(element, 'epaper-preview')).image);
    await previewAfter(element, () => element.setAttribute('tone', 'faithful'));
    expect(blackRows(element.image)).to.be.above(lifted + 10);
  });

  it('asks its `decoder` for a file that the browser cannot read', async () => {
    const element = await panelWith('', { picture: new File(['%PDF-1.7'], 'ticket.pdf') });
    await next(element, 'epaper-error');
    await previewAfter(element, () => (element.decoder = async () => bar(12)));
    expect([blackRows(element.image), element.error]).to.eql([12, undefined]);
    expect(element.shadowRoot.querySelector('epaper-drop-zone').accept).to.contain('.pdf');
  });

  it("keeps a file's warning while its settings change", async () => {
    const font = '<style>@font-face { font-family: A; src: url(a.woff2) }</style>';
    const picture = new Blob([`<svg viewBox="0 0 9 9">${font}</svg>`]);
    const element = await panelWith('', { picture });
    element.addEventListener('epaper-warning', (event) => event.preventDefault());
    const { message } = await next(element, 'epaper-warning');
    await previewAfter(element, () => (element.invert = true));
    expect(element.warnings).to.eql([message]);
    await previewAfter(element, () => (element.picture = bar(1)));
    expect(element.warnings).to.eql([]);
  });

  it('takes its panel from `board`, unless one is chosen', async () => {
    const element = await mount('<epaper-panel board="badger-2040"></epaper-panel>', {
      picture: bar(1),
    });
    const { panel } = await next(element, 'epaper-preview');
    expect([panel.width, panel.height].sort()).to.eql([128, 296]);
    await previewAfter(element, () => (element.panel = 'gdew0154t8'));
    expect(element.resolvedPanel.id).to.equal('gdew0154t8');
  });

  it('takes a dropped file, unless a listener on the page keeps it out', async () => {
    const element = await panelWith();
    const file = await pngFile(bar(7));
    document.addEventListener('epaper-file', (event) => event.preventDefault(), { once: true });
    drag(await part(element, 'stage'), 'drop', file);
    expect(element.picture).to.equal(undefined);
    const stage = await part(element, 'stage');
    expect(
      blackRows((await previewAfter(element, () => drag(stage, 'drop', file))).image),
    ).to.equal(7);
  });

  it('takes a file dropped on its border, too', async () => {
    const element = await panelWith();
    const file = await pngFile(bar(7));
    drag(element, 'drop', file);
    expect(element.picture).to.equal(file);
  });

  it('copies a canvas as it is set', async () => {
    const canvas = bar(10);
    const element = await panelWith('', { picture: canvas });
    bar(99, canvas);
    expect(blackRows((await next(element, 'epaper-preview')).image)).to.equal(10);
  });

  it('closes its copy of a canvas once another picture has replaced it', async () => {
    const copy = window.createImageBitmap.bind(window);
    const copies = [];
    stub(window, 'createImageBitmap', async (source) => {
      const bitmap = await copy(source);
      if (source instanceof OffscreenCanvas) copies.push(bitmap);
      return bitmap;
    });
    const element = await panelWith();
    for (const rows of [1, 2, 3]) await previewAfter(element, () => (element.picture = bar(rows)));
    expect(copies.map(({ width }) => width)).to.eql([0, 0, 152]);
  });

  it('keeps previewing while frames come faster than it can prepare them', async () => {
    const element = await panelWith();
    const previews = record(element, 'epaper-preview');
    const canvas = bar(0);
    while (previews.length < 3) {
      element.picture = bar(1, canvas);
      await nextTurn();
    }
    element.picture = bar(50, canvas);
    await next(element, 'epaper-preview', ({ image }) => blackRows(image) !== 1);
    expect(previews.slice(0, 3).map(({ image }) => blackRows(image))).to.eql([1, 1, 1]);
    expect(blackRows(element.image)).to.equal(50);
  });

  it('drops a file that is replaced before it is ready', async () => {
    const second = await pngFile(bar(2));
    const stalled = stallDownloads();
    const element = await panelWith('src="/a.png"');
    const errors = record(element, 'epaper-error');
    await stalled;
    const { image } = await previewAfter(element, () => (element.picture = second));
    expect([blackRows(image), errors]).to.eql([2, []]);
  });

  it('does not start again for an equal value', async () => {
    const picture = await pngFile(bar(1));
    const element = await panelWith('', { picture, crop: { x: 0, y: 0 } });
    await next(element, 'epaper-preview');
    Object.assign(element, { picture, crop: { x: 0, y: 0 } });
    const { image } = element;
    await element.send();
    expect(element.image).to.equal(image);
  });

  it('previews and sends what `retouch` returns', async () => {
    const retouch = (image) => ({ ...image, inks: image.inks.slice().copyWithin(152, 0, 152) });
    const element = await panelWith('', { picture: bar(1), retouch });
    await element.send();
    expect([blackRows(element.image), blackRows(element.glass.image)]).to.eql([2, 2]);
  });

  it('never sends the last good picture in place of a bad one', async () => {
    const element = await panelWith('', { picture: bar(5) });
    await next(element, 'epaper-preview');
    const errors = record(element, 'epaper-error');
    element.picture = new File(['%PDF-1.7'], '<img src=x>.png');
    const error = await failure(element.send());
    expect([error.code, element.image, element.glass]).to.eql([
      'bad-picture',
      undefined,
      undefined,
    ]);
    expect(errors).to.eql([{ error }]);
    expect(await textOf(element, 'error')).to.equal(error.message);
    expect(element.shadowRoot.querySelector('img')).to.equal(null);

    await previewAfter(element, () => (element.picture = bar(5)));
    expect([element.error, await textOf(element, 'error')]).to.eql([undefined, '']);
  });

  const mistakes = [
    ['', 'unknown-panel', /panel attribute/],
    ['panel="gdem0266"', 'unknown-panel', /gdem0266/],
    ['panel="gdem0266t90" rotate="45"', 'bad-argument', /rotate/],
    ['panel="gdem0266t90" fit="fill"', 'bad-argument', /fit/],
    ['board="badger"', 'bad-argument', /badger/],
    ['board="feather-rp2040-thinkink"', 'unknown-panel', /no panel of its own/],
    ['panel="gdem0266t90" margin="1 2 3 4 5"', 'bad-argument', /margin/],
    ['panel="gdem0266t90" poll="1m"', 'bad-argument', /poll.*seconds/],
    ['panel="gdem0266t90" crop="top"', 'bad-argument', /crop/],
    ['panel="gdem0266t90" palette="[oops"', 'bad-argument', /palette/],
    [`panel="gdem0266t90" display-options="{threeWire: true}"`, 'bad-argument', /display-options/],
    ['definition="/no-such-panel.json"', 'bad-definition', /no-such-panel.json.*404/],
    [`definition='{"version": 99}'`, 'bad-definition', /version/],
  ];
  for (const [attributes, code, message] of mistakes) {
    it(`names the mistake in <epaper-panel ${attributes}>`, async () => {
      const element = await mount(`<epaper-panel ${attributes}></epaper-panel>`, {
        picture: bar(1),
      });
      const error = await failure(element.send());
      expect(error.code).to.equal(code);
      expect(await textOf(element, 'error')).to.match(message);
    });
  }

  describe('with a custom panel', () => {
    const name = '<b>My</b> panel';
    const parsed = { ...JSON.parse(exportPanel(getPanel('gdew0154t8'))), id: 'mine', name };
    const text = JSON.stringify(parsed);
    const savedByNotepad = new Blob([
      `\ufeff${JSON.stringify(parsed, null, 2).replaceAll('\n', '\r\n')}`,
    ]);

    it('drops a download that hangs when another panel is chosen', async () => {
      const element = await panelWith('', { picture: bar(1) });
      await next(element, 'epaper-preview');
      const stalled = stallDownloads();
      element.definition = 'slow.json';
      await stalled;
      const errors = record(element, 'epaper-error');
      const { panel } = await previewAfter(element, () => (element.definition = parsed));
      expect([panel.id, errors]).to.eql(['mine', []]);
    });

    const forms = {
      text,
      object: parsed,
      file: savedByNotepad,
      URL: URL.createObjectURL(savedByNotepad),
    };
    for (const [form, definition] of Object.entries(forms)) {
      it(`loads it from ${form}, and shows its name as text`, async () => {
        const picture = bar(9, new OffscreenCanvas(152, 152));
        const element = await panelWith('', { definition, picture });
        await element.send();
        expect([element.resolvedPanel.id, blackRows(element.glass.image)]).to.eql(['mine', 9]);
        expect(await textOf(element, 'controls')).to.contain(name);
      });
    }
  });

  it('shows the picture alone with `preview-only`, and takes no drop', async () => {
    const element = await panelWith('preview-only', { picture: bar(3) });
    await next(element, 'epaper-preview');
    const stage = await part(element, 'stage');
    expect(element.shadowRoot.querySelector('button')).to.equal(null);
    expect(drag(stage, 'drop', await pngFile(bar(4)))).to.equal(true);
  });

  it('takes strings, slots and CSS properties', async () => {
    const element = await panelWith(
      `strings='{"send": "Senden"}' style="--epaper-accent: rgb(1, 2, 3); --epaper-stage-height: 123px"`,
      {},
      '<p slot="empty">Bild?</p><button slot="actions">Mehr</button>',
    );
    expect(await textOf(element, 'send-button')).to.equal('Senden');
    expect(await textOf(element, 'connect-button')).to.equal('Connect');
    expect(getComputedStyle(await part(element, 'send-button')).backgroundColor).to.equal(
      'rgb(1, 2, 3)',
    );
    expect((await part(element, 'stage')).offsetHeight).to.equal(123);
    expect([...element.children].map((child) => child.checkVisibility())).to.eql([true, true]);
  });
});
