import { nextTurn } from '../../src/core/tasks.js';
import '../../src/elements/index.js';
import { fakeTimers } from './fake-timers.js';

/** So fast that the simulator skips every wait. */
export const NO_WAITING = { speed: 1e6 };

const undo = [];

/** Puts markup on the page for the length of one test, and returns its first element. */
export async function mount(markup, properties = {}) {
  const box = document.body.appendChild(document.createElement('div'));
  box.className = 'fixture';
  box.style.width = '640px';
  box.innerHTML = markup;
  const element = Object.assign(box.firstElementChild, properties);
  await element.updateComplete;
  return element;
}

export function unmountAll() {
  for (const box of document.querySelectorAll('.fixture')) box.remove();
  while (undo.length) undo.pop()();
  localStorage.clear();
}

export function next(target, type, isWanted = (detail) => detail !== undefined) {
  return new Promise((resolve) => {
    target.addEventListener(type, ({ detail }) => isWanted(detail) && resolve(detail));
  });
}

/** A list that gathers the details of every later event. */
export function record(target, type) {
  const details = [];
  target.addEventListener(type, ({ detail }) => details.push(detail));
  return details;
}

export async function failure(promise) {
  return promise.then(
    () => Promise.reject(new Error('The call should have failed.')),
    (error) => error,
  );
}

/** Lets the page's other tasks run until the condition holds. */
export async function until(condition) {
  while (!condition()) await nextTurn();
}

/** Replaces a property for the length of one test. */
export function stub(object, name, value) {
  redefine(object, name, { value, configurable: true, writable: true });
}

export function stubSetter(object, name, set) {
  redefine(object, name, { set });
}

function redefine(object, name, descriptor) {
  const before = Object.getOwnPropertyDescriptor(object, name);
  undo.push(() => (before ? Object.defineProperty(object, name, before) : delete object[name]));
  Object.defineProperty(object, name, descriptor);
}

/** Stops the page's clock for one test. Returns a function that moves it on. */
export const stopTime = () => fakeTimers(stub);

/** Holds the bridge as the next refresh begins. Resolves then, to a function that lets it go on. */
export function holdRefresh(element, bridge) {
  return new Promise((held) => {
    const listening = new AbortController();
    const hold = ({ detail }) => {
      if (detail.stage !== 'refreshing') return;
      listening.abort();
      const released = new Promise(held);
      const run = bridge.run.bind(bridge);
      bridge.run = (...program) => released.then(() => run(...program));
    };
    element.addEventListener('epaper-progress', hold, { signal: listening.signal });
  });
}

/** Makes every download stall. Resolves to the signal of the first. */
export function stallDownloads() {
  return new Promise((asked) => {
    stub(window, 'fetch', (_, { signal }) => {
      asked(signal);
      return new Promise((_, reject) => signal.addEventListener('abort', reject));
    });
  });
}

export async function part(element, name) {
  await element.updateComplete;
  return element.shadowRoot.querySelector(`[part~="${name}"]`);
}

export async function textOf(element, name) {
  return (await part(element, name)).textContent.replace(/\s+/g, ' ').trim();
}

/** White, with the top rows black. */
export function bar(rows, canvas = new OffscreenCanvas(152, 296)) {
  const context = canvas.getContext('2d');
  context.fillStyle = '#fff';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.fillStyle = '#000';
  context.fillRect(0, 0, canvas.width, rows);
  return canvas;
}

export function blackRows({ inks, width, palette }) {
  return inks.filter((ink) => palette[ink].name === 'black').length / width;
}

export async function pngFile(canvas, name = 'picture.png') {
  return new File([await canvas.convertToBlob()], name, { type: 'image/png' });
}

function carrying(...items) {
  const data = new DataTransfer();
  for (const item of items) {
    if (typeof item === 'string') data.setData('text/plain', item);
    else data.items.add(item);
  }
  return data;
}

const LIKE_A_USER = { bubbles: true, composed: true, cancelable: true };

/** These return false when the event's default action was prevented. */
export function drag(target, type, ...items) {
  return target.dispatchEvent(
    new DragEvent(type, { ...LIKE_A_USER, dataTransfer: carrying(...items) }),
  );
}

export function paste(target, ...items) {
  const clipboardData = carrying(...items);
  return target.dispatchEvent(new ClipboardEvent('paste', { ...LIKE_A_USER, clipboardData }));
}

export function press(target, key, modifiers = {}) {
  return target.dispatchEvent(new KeyboardEvent('keydown', { ...LIKE_A_USER, key, ...modifiers }));
}
