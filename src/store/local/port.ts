import { createServer, type AddressInfo } from 'node:net';
import { ProxiError } from '../../model/errors';
import { requestedPort } from './settings';

/** Returns PROXI_NEO4J_PORT if it is set. Otherwise it returns the last port if that is free, or any free port. */
export async function choosePort(lastPort = 0): Promise<number> {
  const requested = requestedPort();
  if (requested === null) return tryPort(lastPort).catch(() => tryPort(0));
  return tryPort(requested).catch((error: NodeJS.ErrnoException) => {
    const state = error.code === 'EADDRINUSE' ? 'is taken' : 'is not open to this user';
    throw new ProxiError(
      'SETUP',
      `Port ${requested} ${state}: set PROXI_NEO4J_PORT to another, or unset it to let Proxi pick one.`,
    );
  });
}

function tryPort(wanted: number): Promise<number> {
  return new Promise((resolve, reject) => {
    const listener = createServer((socket) => socket.destroy()).on('error', reject);
    listener.listen(wanted, '127.0.0.1', () => {
      const { port } = listener.address() as AddressInfo;
      listener.close(() => resolve(port));
    });
  });
}
