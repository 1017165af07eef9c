// What shim.c and Node say to each other: five 32-bit integers, then a payload.
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';

const OPS = [
  'open',
  'close',
  'submit',
  'discard',
  'claim',
  'setConfiguration',
  'clearHalt',
  'setLines',
] as const;

export interface Message {
  op: (typeof OPS)[number];
  id: number;
  a: number;
  b: number;
  payload: Uint8Array;
}

const HEADER_BYTES = 20;

/** `errno` is 0 for success. */
export function answer(socket: Socket, errno: number, id = 0, count = 0, data = new Uint8Array()) {
  const header = new Uint8Array(Int32Array.of(0, id, errno, count, data.length).buffer);
  if (socket.writable) socket.write(Buffer.concat([header, data]));
}

/** Serves one device node. `onConnection` returns that connection's message handler. */
export async function listen(
  path: string,
  onConnection: (socket: Socket) => (message: Message) => unknown,
) {
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    const onMessage = onConnection(socket);
    let unread = Buffer.alloc(0);
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    // The browser may hang up at any point.
    socket.on('error', () => socket.destroy());
    socket.on('data', (chunk: Buffer) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= HEADER_BYTES) {
        const [op, id, a, b, length] = [0, 4, 8, 12, 16].map((at) => unread.readInt32LE(at));
        if (unread.length < HEADER_BYTES + length) break;
        const payload = new Uint8Array(unread.subarray(HEADER_BYTES, HEADER_BYTES + length));
        unread = unread.subarray(HEADER_BYTES + length);
        onMessage({ op: OPS[op], id, a, b, payload });
      }
    });
  });
  await once(server.listen(path), 'listening');
  return function hangUp() {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
}
