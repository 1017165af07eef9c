import type { Page } from 'playwright-core';

/**
 * Makes the USB chooser, which a headless browser cannot show, return a device that lives in Node.
 * With no device, the chooser is dismissed.
 */
export async function chooseInChooser(page: Page, device?) {
  if (!device) {
    await page.evaluate(() => {
      navigator.usb.requestDevice = () => Promise.reject(new DOMException('', 'NotFoundError'));
    });
    return;
  }
  const channel = `usb${crypto.randomUUID().slice(0, 8)}`;
  await page.exposeFunction(channel, async (method, args) => {
    try {
      const { data, ...result } = (await device[method](...args)) ?? {};
      const bytes = data && [...new Uint8Array(data.buffer, data.byteOffset, data.byteLength)];
      return { result, bytes, opened: device.opened };
    } catch ({ name, message }) {
      return { error: [message, name], opened: device.opened };
    }
  });
  const { vendorId, productId, productName, serialNumber, configuration } = device;
  await page.evaluate(
    ({ channel, ...facts }) => {
      const remote = { ...facts, opened: false };
      const transfers = ['transferIn', 'transferOut', 'controlTransferIn', 'controlTransferOut'];
      for (const method of ['open', 'close', 'claimInterface', 'clearHalt', ...transfers]) {
        remote[method] = async (...args) => {
          const { result, bytes, error, opened } = await window[channel](method, args);
          remote.opened = opened;
          if (error) throw new DOMException(...error);
          return { ...result, data: bytes && new DataView(Uint8Array.from(bytes).buffer) };
        };
      }
      navigator.usb.requestDevice = async () => remote;
    },
    { channel, vendorId, productId, productName, serialNumber, configuration },
  );
}
