import { expect } from 'chai';
import { REAL_TIME } from '../../src/bridges/ch341/clock.js';
import { ch341WithPanel } from '../rigs/ch341/index.js';
import {
  bar,
  blackRows,
  failure,
  mount,
  next,
  part,
  record,
  stopTime,
  stub,
  textOf,
  unmountAll,
} from './helpers.js';

const PANEL = 'gdem0266t90';
const panelWith = (attributes = '') =>
  mount(`<epaper-panel panel="${PANEL}" mode="fast" ${attributes}></epaper-panel>`, {
    picture: bar(20),
  });
const connection = (element, wanted) =>
  next(element, 'epaper-connection', ({ connection }) => connection === wanted);

/** The element opens the bridge itself, so the bridge's clock is replaced by the model's. */
function onClockOf(model) {
  for (const name of ['now', 'sleep']) stub(REAL_TIME, name, model.clock[name]);
  return model;
}

describe('<epaper-panel> with a CH341A behind the chooser', () => {
  beforeEach(() => void stopTime());
  afterEach(() => {
    unmountAll();
    delete navigator.usb.requestDevice;
    delete navigator.usb.getDevices;
  });

  it('connects with its `pins`, and frees the device when removed mid-refresh', async () => {
    const { device, panel, violations } = onClockOf(
      ch341WithPanel(PANEL, { wiring: { dc: 2, rst: 1 } }),
    );
    navigator.usb.requestDevice = async () => device;
    const element = await panelWith(`pins='{"dc": 2, "rst": 1}'`);
    (await part(element, 'connect-button')).click();
    await connection(element, 'connected');
    expect(await textOf(element, 'controls')).to.match(/Connected CH341/);

    void element.send();
    await next(element, 'epaper-progress', ({ stage }) => stage === 'refreshing');
    element.remove();
    await connection(element, 'simulated');
    expect([blackRows(panel.glass()), panel.asleep, device.opened]).to.eql([20, true, false]);
    expect([...violations, ...panel.violations]).to.eql([]);
  });

  it('takes a dismissed chooser as no error, and stays on the simulator', async () => {
    navigator.usb.requestDevice = () => Promise.reject(new DOMException('', 'NotFoundError'));
    const element = await panelWith();
    const errors = record(element, 'epaper-error');
    expect((await failure(element.connect())).code).to.equal('no-device');
    expect([errors, element.connection, await textOf(element, 'error')]).to.eql([
      [],
      'simulated',
      '',
    ]);
  });

  it('gives a granted device to one of two elements with `auto-connect`', async () => {
    const { device } = onClockOf(ch341WithPanel(PANEL));
    navigator.usb.getDevices = async () => [device];
    const elements = await Promise.all([panelWith('auto-connect'), panelWith('auto-connect')]);
    await Promise.allSettled(elements.map((element) => element.run(() => undefined)));
    expect(elements.map((element) => element.connection).sort()).to.eql(['connected', 'simulated']);
  });

  it('sends the picture once the device is plugged in again, with `auto-connect`', async () => {
    const first = onClockOf(ch341WithPanel(PANEL));
    navigator.usb.getDevices = async () => [first.device];
    const element = await panelWith('auto-connect auto-send');
    await next(element, 'epaper-done');
    navigator.usb.getDevices = async () => [];
    first.device.unplug();
    element.picture = bar(30);
    await next(element, 'epaper-error');

    const second = onClockOf(ch341WithPanel(PANEL));
    navigator.usb.getDevices = async () => [second.device];
    localStorage.clear();
    navigator.usb.dispatchEvent(new Event('connect'));
    await next(element, 'epaper-done');
    expect([blackRows(second.panel.glass()), element.error]).to.eql([30, undefined]);
  });

  it('finds the device again before a send, after an unplug, with `auto-connect`', async () => {
    const [first, second] = [1, 2].map(() => onClockOf(ch341WithPanel(PANEL)));
    navigator.usb.getDevices = async () => [first.device];
    const element = await panelWith('auto-connect');
    await connection(element, 'connected');
    navigator.usb.getDevices = async () => [];
    first.device.unplug();
    expect((await failure(element.send())).code).to.equal('disconnected');
    expect((await failure(element.send())).code).to.equal('disconnected');

    navigator.usb.getDevices = async () => [second.device];
    await element.send();
    expect(blackRows(second.panel.glass())).to.equal(20);
  });
});
