import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { BrowserSerialPort } from '../rp2040/serial-port.js';
import type { UsbConnection } from '../rp2040/usb.js';
import { answer, listen } from './messages.js';
import type { Obstacles } from './usbfs.js';

const { EACCES, EBUSY, EIO } = constants.errno;
const BUFFER_BYTES = 65536;

/** Plays the kernel's CDC-ACM driver behind a pty. Returns a function that cuts it off. */
export async function serveTty(
  path: string,
  pty: string,
  usb: UsbConnection,
  obstacles: Obstacles,
) {
  const socat = spawn('socat', [`-b${BUFFER_BYTES}`, `PTY,link=${pty},rawer`, 'STDIO']);
  const driver = new BrowserSerialPort(usb);
  let writer: WritableStreamDefaultWriter | undefined;
  // Bytes for a closed or unplugged device are dropped, as the kernel drops them.
  const drop = () => undefined;
  socat.stdin.on('error', drop);
  socat.stdout.on('data', (chunk) => writer?.write(chunk).catch(drop));

  const calls = {
    async open() {
      if (obstacles.accessDenied) return EACCES;
      if (obstacles.heldElsewhere || driver.opened) return EBUSY;
      await driver.open({ baudRate: 115200, bufferSize: BUFFER_BYTES });
      writer = driver.writable.getWriter();
      const toPty = new WritableStream({ write: (chunk) => void socat.stdin.write(chunk) });
      driver.readable.pipeTo(toPty).catch(drop);
      return 0;
    },
    async setLines(lines: number) {
      await driver.setSignals({ dataTerminalReady: lines & 1, requestToSend: lines & 2 });
      return 0;
    },
    async close() {
      writer = undefined;
      await driver.closeTab();
      return 0;
    },
  };
  const hangUp = await listen(path, (socket) => async (message) => {
    answer(socket, await calls[message.op](message.a).catch(() => EIO));
  });
  while (!existsSync(pty) && socat.exitCode === null) await sleep(5);
  return () => {
    hangUp();
    socat.kill();
  };
}
