import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { ProxiError } from '../model/errors';
import { classesFor } from './express-classes';

export interface Listening {
  url: string;
  /** Stops accepting requests, and waits at most `graceSeconds` for the open ones. */
  close(graceSeconds?: number): Promise<void>;
}

const REMEDIES: Record<string, string | undefined> = {
  EADDRINUSE: 'the port is taken; stop what uses it, or choose another with --port',
  EACCES: 'this user may not open that port; choose one above 1023 with --port',
};

/**
 * Returns a function for shutdown, after which each connection is closed as soon as it has no open request.
 * Node's `closeIdleConnections` misses connections that have sent nothing yet, which browsers and load
 * balancers keep in reserve.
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
  // This timeout is longer than the idle timeout of common proxies, so that a proxy never reuses a connection
  // just as Proxi closes it.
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
