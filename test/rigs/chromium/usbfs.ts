import { constants } from 'node:os';
import { requests, type Transfer, type UsbConnection } from '../rp2040/usb.js';
import { answer, listen, type Message } from './messages.js';

const { EACCES, EBUSY, ENODEV, ENOENT, EOVERFLOW, EPIPE, EPROTO } = constants.errno;
const ERRNO: Record<Transfer['status'], number> = {
  ok: 0,
  stall: EPIPE,
  babble: EOVERFLOW,
  cancelled: ENOENT,
  gone: ENODEV,
  error: EPROTO,
};

/** Ways in which the operating system can stand in the way. They can change at any time. */
export interface Obstacles {
  accessDenied: boolean;
  heldElsewhere: boolean;
}

async function transfer(usb: UsbConnection, { a: endpoint, b: length, payload }: Message, signal) {
  if (endpoint & 0x80) return usb.read(endpoint & 0x0f, length, signal);
  if (endpoint > 0) return { ...(await usb.write(endpoint, payload, signal)), sent: length };
  const [requestType, request] = payload;
  const [, value, index, dataLength] = new Uint16Array(payload.buffer, 0, 4);
  const setup = { requestType, request, value, index, length: dataLength };
  if (requestType & 0x80) return usb.control(setup, undefined, signal);
  return { ...(await usb.control(setup, payload.subarray(8), signal)), sent: dataLength };
}

/** Plays the kernel's side of a node under /dev/bus/usb. Returns a function that cuts it off. */
export function serveUsb(path: string, usb: UsbConnection, obstacles: Obstacles) {
  const errnoOf = async (setup) => ERRNO[(await usb.control(setup)).status];
  const blocking = {
    open: () => (obstacles.accessDenied ? EACCES : 0),
    claim: () => (obstacles.heldElsewhere ? EBUSY : 0),
    setConfiguration: (value) => errnoOf(requests.setConfiguration(value)),
    clearHalt: (endpoint) => errnoOf(requests.clearHalt(endpoint)),
  };
  return listen(path, (socket) => {
    const pending = new Map<number, AbortController>();
    socket.on('close', () => pending.forEach((controller) => controller.abort()));
    return async (message) => {
      const { op, id, a } = message;
      if (op === 'discard') return pending.get(id)?.abort();
      if (op !== 'submit') return answer(socket, await blocking[op](a));
      pending.set(id, new AbortController());
      const { status, data, sent } = await transfer(usb, message, pending.get(id).signal);
      pending.delete(id);
      if (sent === undefined) answer(socket, ERRNO[status], id, data.length, data);
      else answer(socket, ERRNO[status], id, status === 'ok' ? sent : 0);
    };
  });
}
