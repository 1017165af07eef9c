import { expect } from 'chai';
import { mount, part, press, record, unmountAll, until } from './helpers.js';

const BLACK = [30, 30, 30];
const WHITE = [200, 200, 190];
const palette = [
  { name: 'black', color: BLACK },
  { name: 'white', color: WHITE },
];

function imageOf(width, height, isBlack) {
  const inks = new Uint8Array(width * height).map((_, at) =>
    isBlack(at % width, Math.floor(at / width)) ? 0 : 1,
  );
  return { width, height, inks, palette };
}

async function preview(properties, style = 'width: 400px; height: 400px') {
  const element = await mount(`<epaper-preview style="${style}"></epaper-preview>`, {
    realInks: true,
    ...properties,
  });
  const canvas = element.shadowRoot.querySelector('canvas');
  const read = (x, y, width = 1, height = 1) =>
    canvas.getContext('2d').getImageData(x, y, width, height).data;
  return { element, canvas, read };
}

describe('<epaper-preview>', () => {
  afterEach(unmountAll);

  // Where the upright picture's top left corner lies after a clockwise turn onto a 30 × 50 panel.
  const corners = { 0: [0, 0], 90: [29, 0], 180: [29, 49], 270: [0, 49] };
  for (const [degrees, [cornerX, cornerY]] of Object.entries(corners)) {
    it(`shows a picture turned by ${degrees}° upright, in the inks' colours`, async () => {
      const rotation = Number(degrees);
      const image = imageOf(30, 50, (x, y) => x === cornerX && y === cornerY);
      const { canvas, read } = await preview({ image, rotation });
      expect([canvas.width, canvas.height]).to.eql(rotation % 180 ? [50, 30] : [30, 50]);
      expect([...read(0, 0, 2)]).to.eql([...BLACK, 255, ...WHITE, 255]);
    });
  }

  it('shows white as paper in good light, unless asked for the real inks', async () => {
    const { read } = await preview({ image: imageOf(2, 1, (x) => x), realInks: false });
    expect(Math.min(...read(0, 0))).to.be.above(225);
    expect(Math.max(...read(1, 0).slice(0, 3))).to.be.below(45);
  });

  it('enlarges by whole pixels, and follows its box', async () => {
    const { element, canvas } = await preview({ image: imageOf(110, 50, () => true) });
    expect(canvas.offsetWidth).to.equal(330);
    element.style.width = '260px';
    await until(() => canvas.offsetWidth !== 330);
    expect(canvas.offsetWidth).to.equal(220);
  });

  it('fills the box where whole pixels would waste it, keeping the light of each patch', async () => {
    const { canvas, read } = await preview({ image: imageOf(200, 200, (x, y) => (x + y) % 2) });
    expect([canvas.width, canvas.offsetWidth]).to.eql([382, 382]);
    for (let x = 0; x < 100; x += 5) {
      const reds = [...read(x, x, 19, 19)].filter((_, at) => at % 4 === 0);
      const light = reds.reduce((sum, red) => sum + ((red / 255 + 0.055) / 1.055) ** 2.4, 0);
      expect(light / reds.length).to.be.closeTo(0.295, 0.005);
      expect([Math.min(...reds), Math.max(...reds)]).to.eql([30, 200]);
    }
  });

  it('scrolls to the middle when zoomed past its box', async () => {
    const { element, canvas } = await preview({ image: imageOf(100, 100, () => true) });
    element.setAttribute('zoom', '8');
    const { scrollLeft, scrollWidth, clientWidth } = await part(element, 'viewport');
    expect(canvas.offsetWidth).to.equal(800);
    expect(scrollLeft).to.be.closeTo((scrollWidth - clientWidth) / 2, 2);
  });

  for (const side of [330, 250, 215, 120]) {
    it(`shrinks a checkerboard to an even grey of the same light in a ${side} px box`, async () => {
      const image = imageOf(400, 400, (x, y) => (x + y) % 2);
      const { canvas, read } = await preview({ image }, `width: ${side}px; height: ${side}px`);
      expect(canvas.width).to.equal(canvas.offsetWidth).and.be.below(side);
      const reds = read(3, 3, 90, 90).filter((_, at) => at % 4 === 0);
      // Half the light of sRGB 30 and half that of 200 make 148; their plain mean is 115.
      expect(Math.min(...reds)).to.be.closeTo(148, 3);
      expect(Math.max(...reds)).to.be.closeTo(148, 3);
    });
  }

  it('compares with the original across a divider that keys move', async () => {
    const original = { width: 2, height: 1, data: Uint8Array.of(9, 8, 7, 255, 9, 8, 7, 255) };
    const { element } = await preview({
      image: imageOf(2, 1, () => true),
      original,
      compare: true,
    });
    const canvas = element.shadowRoot.querySelector('.original');
    expect([...canvas.getContext('2d').getImageData(0, 0, 1, 1).data]).to.eql([9, 8, 7, 255]);
    press(await part(element, 'divider'), 'ArrowRight', { shiftKey: true });
    expect((await part(element, 'divider')).ariaValueNow).to.equal('60');
    expect(getComputedStyle(canvas).clipPath).to.contain('40%');
  });

  it('moves the crop with the arrow keys, along the axis that overhangs and up to its end', async () => {
    const image = imageOf(10, 10, () => true);
    const { element } = await preview({
      image,
      crop: { x: 0.85, y: 0.5 },
      cropRange: { x: 40, y: 0 },
    });
    const crops = record(element, 'epaper-crop');
    const viewport = await part(element, 'viewport');
    expect(press(viewport, 'ArrowDown')).to.equal(true);
    for (let count = 0; count < 3; count++) press(viewport, 'ArrowRight', { shiftKey: true });
    expect(crops).to.eql([
      { x: 0.95, y: 0.5 },
      { x: 1, y: 0.5 },
    ]);
  });
});
