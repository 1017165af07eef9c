import 'axe-core/axe.min.js';
import { expect } from 'chai';
import { simulate } from '../../src/simulator/index.js';
import { bar, failure, holdRefresh, mount, next, unmountAll } from './helpers.js';

for (const scheme of ['light', 'dark']) {
  describe(`axe-core, in ${scheme}`, () => {
    before(() => (document.documentElement.style.colorScheme = scheme));
    afterEach(unmountAll);

    async function expectNoViolation(element) {
      await element.updateComplete;
      const { violations } = await window.axe.run(element);
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).to.eql([]);
    }

    it('finds nothing in <epaper-panel>, in any state', async () => {
      const element = await mount('<epaper-panel panel="gdem0266t90" fit="cover"></epaper-panel>');
      await expectNoViolation(element);

      Object.assign(element, { picture: bar(9, new OffscreenCanvas(99, 99)), view: 'compare' });
      await next(element, 'epaper-preview');
      await expectNoViolation(element);

      const device = simulate('gdem0266t90');
      await element.connect({ bridge: device.bridge });
      const held = holdRefresh(element, device.bridge);
      const sent = failure(element.send());
      element.zoom = 4;
      const release = await held;
      await expectNoViolation(element);

      device.unplug();
      release();
      await sent;
      await expectNoViolation(element);
    });
  });
}
