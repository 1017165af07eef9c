// To run it: npm run example node [picture.png] [panel id]
import { readFileSync, writeFileSync } from 'node:fs';
import { Display, exportPng, openBridge } from 'epaper-panel';
import { simulate } from 'epaper-panel/simulator';
import { PNG } from 'pngjs';
// Version 2. Version 3 allows an endpoint only one transfer at a time, and ends it after a second.
import { WebUSB } from 'usb';

const [file = 'hello.png', panel = 'gdem0266t90'] = process.argv.slice(2);

// Node has no image decoder of its own, so the library takes pixels: { data, width, height }.
const pixels = PNG.sync.read(readFileSync(file));

const device = await new WebUSB()
  .requestDevice({
    filters: [
      { vendorId: 0x1209, productId: 0x0001 }, // A Pico with the bridge firmware
      { vendorId: 0x1a86, productId: 0x5512 }, // A CH341A
    ],
  })
  .catch((error) => console.log(`No bridge was found (${error.name}), so this is a simulation.`));

const simulation = device ? undefined : simulate(panel);
const display = new Display(simulation?.bridge ?? (await openBridge(device)), panel);
try {
  const { mode } = await display.show(pixels);
  console.log(`Sent ${file} through ${display.bridge.info.name}, with a ${mode} refresh.`);
} finally {
  await display.close();
}

if (simulation) {
  const png = await exportPng(simulation.glass());
  writeFileSync('glass.png', Buffer.from(await png.arrayBuffer()));
  console.log('The simulated glass is in glass.png.');
}
