import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { ProxiError } from '../model/errors';
import { classesFor } from './express-classes';

export interface Listening {
  url: string;
  /** Takes no new requests, and waits at most that long for the open ones. */
  close(graceSeconds?: number): Promise<void>;
}

const REMEDIES: Record<string, string | undefined> = {
  EADDRINUSE: 'the port is taken; stop what uses it, or choose another with --port',
  EACCES: 'this user may not open that port; choose one above 1023 with --port',
};

/**
 * Returns a function that closes each connection as soon as it waits for no response. Node's own
 * `closeIdleConnections` spares one that has sent nothing yet, as browsers and load balancers keep in reserve.
 */
function watchConnections(server: Server): () => void {
  const openResponses = new Map<Socket, number>();
  function count(socket: Socket, change: number) {
    const before = openResponses.get(socket);
    if (before === undefined) return;
    openResponses.set(socket, before + change);
    if (before + change === 0 && !server.listening) socket.destroy();
  }
  server.on('connection', (socket: Socket) => {
    openResponses.set(socket, 0);
    socket.once('close', () => openResponses.delete(socket));
  });
  server.on('request', ({ socket }, response) => {
    count(socket, 1);
    response.once('close', () => count(socket, -1));
  });
  return () => openResponses.forEach((_, socket) => count(socket, 0));
}

export async function listen(app: RequestListener, host: string, port: number): Promise<Listening> {
  const server = createServer(classesFor(app), app);
  // Longer than the idle time of usual proxies, so that they never reuse a connection just as it closes.
  server.keepAliveTimeout = 65_000;
  const closeWhenIdle = watchConnections(server);
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const remedy =
      REMEDIES[(error as NodeJS.ErrnoException).code ?? ''] ??
      "it is not this machine's address; check --host";
    throw new ProxiError('SETUP', `Proxi cannot listen on ${host}:${port}: ${remedy}.`, { cause: error });
  }
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close(graceSeconds = 0) {
      const timer = setTimeout(() => server.closeAllConnections(), graceSeconds * 1000);
      const closed = once(server.close(), 'close');
      closeWhenIdle();
      await closed;
      clearTimeout(timer);
    },
  };
}
