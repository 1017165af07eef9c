// Chromium's own refusals, which a mock could get wrong.
import { expect } from 'chai';
import { reconnectBridge, requestBridge } from '../../src/bridges/request.js';
import { bridgeSupport } from '../../src/bridges/support.js';

const failure = (promise: Promise<unknown>) => promise.catch((error) => error);

describe('choosing a bridge in Chromium', () => {
  it('has both APIs, and nothing granted', async () => {
    expect(bridgeSupport()).to.eql({ usb: true, serial: true });
    expect(await reconnectBridge()).to.equal(undefined);
  });

  for (const via of ['usb', 'serial'] as const) {
    it(`names a call for ${via} that no click led to`, async () => {
      const error = await failure(requestBridge({ via }));
      expect([error.code, error.cause.name]).to.eql(['access-denied', 'SecurityError']);
      expect(error.message).to.contain('click');
    });
  }

  it('names a frame without permission', async () => {
    const frame = document.createElement('iframe');
    const [request, support] = ['request', 'support'].map(
      (name) => new URL(`../../src/bridges/${name}.ts`, import.meta.url),
    );
    frame.allow = "usb 'none'; serial 'none'";
    frame.srcdoc = `<script>modules = Promise.all([import('${request}'), import('${support}')])</script>`;
    await new Promise((resolve) => (document.body.appendChild(frame).onload = resolve));
    const inFrame = Object.assign({}, ...(await frame.contentWindow.modules));

    expect(inFrame.bridgeSupport()).to.include({ usb: false, serial: false });
    const error = await failure(inFrame.requestBridge());
    expect(error.code).to.equal('no-browser-support');
    expect(error.message).to.contain('allow="usb; serial"');
    expect(await inFrame.reconnectBridge()).to.equal(undefined);
    frame.remove();
  });
});
