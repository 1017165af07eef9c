import { expect } from 'chai';
import { getPanel } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';
import {
  bar,
  blackRows,
  failure,
  holdRefresh,
  mount,
  next,
  part,
  NO_WAITING,
  record,
  stopTime,
  stub,
  textOf,
  unmountAll,
  until,
} from './helpers.js';

const PANEL = 'gdem0266t90';
const limits = { ...getPanel(PANEL).limits, minIntervalMs: 180_000 };
const NEEDS_REST = { panel: { ...getPanel(PANEL), limits }, mode: 'full' };
const panelWith = (attributes = '', properties = {}) =>
  mount(`<epaper-panel panel="${PANEL}" ${attributes}></epaper-panel>`, {
    picture: bar(20),
    simulatorOptions: NO_WAITING,
    ...properties,
  });

/** An element on a simulated bridge that passes for hardware. */
async function connected(attributes = '', properties = {}) {
  const device = simulate(PANEL);
  Object.assign(device.bridge, { info: { ...device.bridge.info, kind: 'rp2040' } });
  const element = await panelWith(attributes, properties);
  await element.connect({ bridge: device.bridge });
  return { element, device };
}

let advance;
beforeEach(() => void (advance = stopTime()));

describe('<epaper-panel> on the simulator', () => {
  afterEach(unmountAll);

  it('rejects options of the wrong kind, and sends nothing', async () => {
    const element = await panelWith();
    for (const options of [null, 'full', { signal: new AbortController() }]) {
      expect((await failure(element.send(options))).code).to.equal('bad-argument');
    }
    expect(element.simulation).to.equal(undefined);
  });

  it('sends from its button, and says that the glass is simulated', async () => {
    const element = await panelWith();
    await next(element, 'epaper-preview');
    const progress = record(element, 'epaper-progress');
    (await part(element, 'send-button')).click();
    expect(await next(document, 'epaper-done')).to.include({ mode: 'full', simulated: true });

    expect(blackRows(element.glass.image)).to.equal(20);
    expect(element.simulation.violations).to.eql([]);
    expect([...new Set(progress.map(({ stage }) => stage))].slice(-4)).to.eql([
      'waking',
      'sending',
      'refreshing',
      'done',
    ]);
    expect(await textOf(element, 'badge')).to.equal('Simulator');
    expect(await textOf(element, 'status')).to.contain('not on a real panel');
    expect((await part(element, 'preview')).image).to.equal(element.glass.image);
  });

  it('counts the time left down, by the wall clock', async () => {
    const element = await panelWith('', { simulatorOptions: { speed: 4 } });
    const progress = record(element, 'epaper-progress');
    void element.send();
    await until(() => {
      advance(10);
      return !element.busy;
    });
    const left = progress.flatMap(({ remainingMs }) => remainingMs ?? []);
    const totalMs = element.resolvedPanel.refreshMs.full / 4;
    expect(left.slice(0, 2)).to.eql([totalMs, totalMs - 250]);
  });

  it('merges the sends made during a refresh, and the latest picture wins', async () => {
    const { element, device } = await connected();
    const done = record(element, 'epaper-done');
    const sends = [element.send()];
    const release = await holdRefresh(element, device.bridge);
    const canvas = bar(0);
    for (const rows of [21, 22, 23]) {
      element.picture = bar(rows, canvas);
      sends.push(element.send({ force: true }));
    }
    release();
    await Promise.all(sends);
    expect([done.length, blackRows(device.glass()), element.busy]).to.eql([2, 23, false]);
  });

  it('holds the rest between full refreshes, and offers to send anyway', async () => {
    const { element, device } = await connected('', NEEDS_REST);
    await element.send();
    element.picture = bar(99);
    expect((await failure(element.send())).code).to.equal('too-soon');
    expect(element.restMs).to.be.closeTo(180_000, 1000);
    expect(await textOf(element, 'status')).to.match(/should rest.*Ready in \d+ s/);
    expect(await textOf(element, 'send-button')).to.equal('Send anyway');
    (await part(element, 'send-button')).click();
    await next(element, 'epaper-done');
    expect(blackRows(device.glass())).to.equal(99);
  });

  it('waits the rest out with `auto-send`, then sends the latest picture', async () => {
    const element = await panelWith('auto-send', NEEDS_REST);
    const errors = record(element, 'epaper-error');
    await next(element, 'epaper-done');
    for (const rows of [30, 31]) {
      element.picture = bar(rows);
      await next(element, 'epaper-preview');
    }
    await until(() => !element.busy);
    expect(blackRows(element.glass.image)).to.equal(20);
    element.simulation.advance(180_000);
    advance(1000);
    await next(element, 'epaper-done');
    expect([blackRows(element.glass.image), errors]).to.eql([31, []]);
  });

  it('keeps the glass and the rest when only `displayOptions` change', async () => {
    const element = await panelWith('', NEEDS_REST);
    await element.send();
    Object.assign(element, { displayOptions: { spiHz: 1_000_000 }, picture: bar(1) });
    expect((await failure(element.send())).code).to.equal('too-soon');
    expect(blackRows(element.glass.image)).to.equal(20);
  });

  it('keeps its Display when a render passes equal options afresh', async () => {
    const render = () => ({
      displayOptions: { settings: { border: 'black' }, onDailyRefreshError: () => undefined },
      simulatorOptions: { ...NO_WAITING, faults: {} },
      panel: { ...getPanel(PANEL) },
    });
    const element = await panelWith('', render());
    await element.send();
    const { display } = element;
    Object.assign(element, render());
    expect([(await element.send()).mode, element.display === display]).to.eql(['unchanged', true]);
  });

  it('shows a fault, and works once it is mended', async () => {
    const element = await panelWith('', {
      simulatorOptions: { ...NO_WAITING, faults: { noPanel: true } },
    });
    const errors = record(element, 'epaper-error');
    const error = await failure(element.send());
    expect([errors, await textOf(element, 'error')]).to.eql([[{ error }], error.message]);
    element.simulation.setFaults({});
    await element.send();
    expect([blackRows(element.glass.image), element.error]).to.eql([20, undefined]);
  });

  it('offers to send without checks when one refuses, and keeps that for the panel', async () => {
    const simulatorOptions = { ...NO_WAITING, temperature: -20 };
    const element = await panelWith('', { simulatorOptions });
    expect((await failure(element.send())).fromCheck).to.equal(true);
    expect(await textOf(element, 'warning')).to.match(/could damage.*Send without checks/);
    (await part(element, 'unchecked-button')).click();
    await next(element, 'epaper-done');
    element.picture = bar(21);
    await element.send();
    expect([blackRows(element.glass.image), await part(element, 'warning')]).to.eql([21, null]);
    element.picture = bar(22);
    expect((await failure(element.send({ checks: true }))).code).to.equal('temperature');
  });

  it('does not offer that for another kind of error', async () => {
    const element = await panelWith('', NEEDS_REST);
    await element.send();
    expect((await failure(element.send({ mode: 'full' }))).code).to.equal('too-soon');
    expect(await part(element, 'unchecked-button')).to.equal(null);
  });

  it('shows a refresh that took far too long, with the panels that would fit', async () => {
    const element = await panelWith('', { panel: 'waveshare-2in9-v2' });
    await element.connect({ bridge: simulate('waveshare-2in9b-v4').bridge });
    const { mismatch } = await element.send();
    expect(mismatch.panels).to.include('waveshare-2in9b-v4');
    expect(await textOf(element, 'warning'))
      .to.contain(mismatch.message)
      .and.contain('2in9b-v4');
  });

  it('takes a mode for one send', async () => {
    const element = await panelWith();
    expect((await element.send({ mode: 'fast' })).mode).to.equal('fast');
    expect((await element.send({ mode: 'fast', skipUnchanged: true })).mode).to.equal('unchanged');
    element.picture = bar(21);
    expect((await element.send()).mode).to.equal('partial');
  });

  it('runs other jobs in turn with sends', async () => {
    const element = await panelWith();
    const sent = element.send();
    await element.run((display, options) => display.clear({ ...options, force: true }));
    expect([(await sent).mode, blackRows(element.glass.image)]).to.eql(['full', 0]);
  });

  it('turns the glass for a sent picture, but not for the test card', async () => {
    const element = await panelWith('rotate="90"');
    await element.send();
    await element.run((display) => display.readTemperature());
    expect(element.glass.rotation).to.equal(90);
    await element.run((display, options) => display.showTestCard(options));
    expect(element.glass.rotation).to.equal(0);
  });

  it('cancels without an error event', async () => {
    const element = await panelWith();
    const errors = record(element, 'epaper-error');
    element.addEventListener('epaper-progress', () => element.cancel(), { once: true });
    expect((await failure(element.send())).code).to.equal('aborted');
    expect([blackRows(element.glass.image), errors]).to.eql([0, []]);
  });

  it('neither offers nor uses hardware with `simulate`', async () => {
    const element = await panelWith('simulate');
    await element.connect();
    expect([element.connection, await part(element, 'connect-button')]).to.eql(['simulated', null]);
  });
});

describe('<epaper-panel> on a bridge', () => {
  afterEach(unmountAll);

  it('sends to the bridge, then goes back to the simulator on disconnecting', async () => {
    const { element, device } = await connected();
    expect(await textOf(element, 'badge')).to.equal('Connected');
    expect(await element.send()).to.include({ simulated: false });
    expect([blackRows(device.glass()), element.glass]).to.eql([20, undefined]);

    (await part(element, 'connect-button')).click();
    await Promise.all([device.bridge.closed, next(element, 'epaper-connection')]);
    expect(await element.send()).to.include({ simulated: true });
  });

  it('does not call a simulated bridge real', async () => {
    const element = await panelWith();
    await element.connect({ bridge: simulate(PANEL).bridge });
    expect(await element.send()).to.include({ simulated: true });
    expect(await textOf(element, 'badge')).to.equal('Simulator');
  });

  it('keeps the bridge when the panel changes', async () => {
    const { element, device } = await connected();
    await element.send();
    element.panel = { ...element.resolvedPanel, name: 'The same glass' };
    element.picture = bar(2);
    await element.send({ force: true });
    expect([element.display.panel.name, blackRows(device.glass())]).to.eql(['The same glass', 2]);
  });

  it('never passes the simulator off as an unplugged panel', async () => {
    const { element, device } = await connected();
    device.unplug();
    expect(await next(element, 'epaper-connection')).to.eql({ connection: 'lost' });
    expect((await failure(element.send())).code).to.equal('disconnected');
    expect([await textOf(element, 'badge'), element.simulation]).to.eql(['Unplugged', undefined]);
  });

  it('lets a refresh end when removed, leaving the panel asleep and the bridge closed', async () => {
    const { element, device } = await connected();
    const first = element.send();
    const release = await holdRefresh(element, device.bridge);
    element.picture = bar(77);
    const waiting = failure(element.send({ force: true }));
    element.remove();
    await until(() => !element.bridge);
    release();
    await Promise.all([first, device.bridge.closed]);
    expect((await waiting).code).to.equal('aborted');
    expect(device.panel).to.include({ asleep: true, highVoltage: false });
    expect([blackRows(device.glass()), device.violations]).to.eql([20, []]);
  });

  it('keeps the bridge of a connect() that reconnect() follows at once', async () => {
    stub(navigator.usb, 'getDevices', async () => []);
    const { bridge } = simulate(PANEL);
    const element = await panelWith();
    const [, found] = await Promise.all([element.connect({ bridge }), element.reconnect()]);
    expect([found, element.bridge === bridge]).to.eql([true, true]);
  });

  it('frees a device that opens after it was removed', async () => {
    const device = simulate(PANEL);
    const element = await panelWith();
    const connecting = element.connect({ bridge: device.bridge }).catch(() => undefined);
    element.remove();
    await Promise.all([connecting, device.bridge.closed]);
    expect(element.bridge).to.equal(undefined);
  });

  it('stays connected when moved, and works again when put back', async () => {
    const { element } = await connected();
    const box = element.parentElement;
    box.prepend(element);
    expect(await element.send()).to.include({ simulated: false });
    element.remove();
    expect((await failure(element.send())).message).to.contain('not on a page');
    await next(element, 'epaper-connection');
    box.append(element);
    expect(await element.send()).to.include({ simulated: true });
  });

  it('refuses bad `pins` before it opens the chooser', async () => {
    const element = await panelWith('pins="{cs: 5}"');
    expect((await failure(element.connect())).message).to.contain('"pins"');
    expect(element.connection).to.equal('simulated');
  });
});
