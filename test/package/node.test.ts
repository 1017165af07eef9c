// The packed package in a Node project, and under the TypeScript compiler.
import { readFileSync } from 'node:fs';
import { publint } from 'publint';
import { expect, inject, it } from 'vitest';
import { PAGES, samplesIn } from '../docs/manual.js';
import { badgePng } from './badge.js';
import { expectPictureInNode, expectStrictTypes, run, typeErrors, write } from './install.js';

const { project, tarball } = inject('packed');

/** The pages for contributors show the project's own tests. */
const FOR_USERS = PAGES.filter((page) => !page.includes('contributing'));

async function resultOf(name, code) {
  write(project, { [name]: code, 'badge.png': badgePng() });
  return JSON.parse(await run(project, process.execPath, name));
}

it('shows a picture on the simulator', () => expectPictureInNode(project));

it('is clean by publint', async () => {
  const pack = { tarball: new Uint8Array(readFileSync(tarball)).buffer };
  expect((await publint({ pack, strict: true })).messages).toEqual([]);
});

it('gives the same result for a panel and for its id, wherever a panel is taken', async () => {
  const differing = await resultOf(
    'ids.js',
    `import { isDeepStrictEqual } from 'node:util';
    import * as library from 'epaper-panel';
    import { simulate, VirtualPanel } from 'epaper-panel/simulator';

    const pixels = { data: new Uint8Array(4 * 40 * 30).map((_, at) => at * 7), width: 40, height: 30 };
    const calls = {
      prepare: (panel) => library.prepare(pixels, panel),
      layOut: (panel) => library.layOut(pixels, panel),
      Preparer: (panel) => new library.Preparer().prepare(pixels, panel),
      paletteFor: (panel) => library.paletteFor(panel, 'grey4'),
      testCard: (panel) => library.testCard(panel),
      exportPanel: (panel) => library.exportPanel(panel),
      Display: (panel) => new library.Display(simulate(panel).bridge, panel).panel,
      VirtualPanel: (panel) => new VirtualPanel(panel, { now: () => 0 }).glass(),
    };
    const differing = [];
    for (const [name, call] of Object.entries(calls)) {
      const results = [await call('gdem0266t90'), await call(library.getPanel('gdem0266t90'))];
      if (!results[0] || !isDeepStrictEqual(...results)) differing.push(name);
    }
    console.log(JSON.stringify(differing));`,
  );
  expect(differing).toEqual([]);
});

it('answers a file, in any form, with how to pass pixels', async () => {
  const messages = await resultOf(
    'file.js',
    `import { readFileSync } from 'node:fs';
    import { pathToFileURL } from 'node:url';
    import { prepare } from 'epaper-panel';

    const bytes = readFileSync('badge.png');
    const files = [bytes, new Blob([bytes]), 'badge.png', pathToFileURL('badge.png')];
    const failures = files.map((file) => prepare(file, 'gdem0266t90').catch(({ message }) => message));
    console.log(JSON.stringify(await Promise.all(failures)));`,
  );
  expect(messages).toEqual(Array(4).fill(expect.stringMatching(/data, width, height/)));
});

it('compiles in a strict project, as do the samples in the manual', () =>
  expectStrictTypes(
    project,
    FOR_USERS.flatMap((page) => samplesIn(page, 'ts( run)?')),
  ));

it('compiles with Node’s types and no DOM', async () => {
  const code = `
    import { Display, openBridge, prepare, type UsbDevice } from 'epaper-panel';
    export { installFirmware } from 'epaper-panel/flasher';
    export { simulate } from 'epaper-panel/simulator';

    declare const device: UsbDevice;
    const pixels = { data: Buffer.alloc(4), width: 1, height: 1 };
    await new Display(await openBridge(device), 'gdem0266t90').show(pixels);
    // @ts-expect-error: without the DOM, a picture is still not just anything
    await prepare(42, 'gdem0266t90');
    // @ts-expect-error: and the package does not bring the DOM in
    document.title;`;
  const options = { lib: ['es2022'], types: ['node'] };
  expect(await typeErrors(project, 'no-dom', { 'main.ts': code }, options)).toBe('');
});

it('types the tags, their properties and their events for TSX', async () => {
  const code = `
    import 'epaper-panel/react';
    import type { EpaperPanel } from 'epaper-panel/element';
    import { createRef } from 'react';

    export const right = [
      <epaper-panel ref={createRef<EpaperPanel>()} key="a" className="b" style={{ width: 1 }} />,
      <epaper-panel autoSend rotate={90} displayOptions={{ threeWire: true }} retouch={(image) => image} />,
      <epaper-panel auto-send bridge-kind="ch341" display-options='{ "threeWire": true }' />,
      <epaper-panel onepaper-error={({ detail }) => detail.error.code === 'too-soon'} />,
      <epaper-preview zoom={2} />,
      <epaper-drop-zone onepaper-file={({ detail }) => detail.file.name} />,
    ];
    export const wrong = [
      // @ts-expect-error: a value
      <epaper-panel rotate={45} />,
      // @ts-expect-error: an attribute's value
      <epaper-panel bridge-kind="esp32" />,
      // @ts-expect-error: an event's detail
      <epaper-panel onepaper-done={({ detail }) => detail.mode === 'slow'} />,
      // @ts-expect-error: a property that is only read
      <epaper-panel busy />,
      // @ts-expect-error: a method
      <epaper-panel cancel={() => undefined} />,
    ];`;
  const samples = FOR_USERS.flatMap((page) => samplesIn(page, 'tsx'));
  const files = Object.fromEntries([code, ...samples].map((text, at) => [`${at}.tsx`, text]));
  expect(await typeErrors(project, 'tsx', files, { jsx: 'react-jsx', skipLibCheck: true })).toBe(
    '',
  );
});
