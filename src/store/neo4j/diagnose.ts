import { connect, isIP, type Socket } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import type { ProxiError } from '../../model/errors';
import { neo4jRefusal } from './driver-errors';

const TIMEOUT_MS = 5000;
// The handshake is Bolt's preamble and four ranges of versions. A server answers with four bytes even if it speaks none
// of them.
const BOLT_HANDSHAKE = Buffer.from('6060b017' + '00080805' + '00020404' + '00000003' + '00000000', 'hex');

/**
 * The driver reports a wrong scheme or port in the same way as a server that is down. This function tells them apart by
 * greeting the address in plain Bolt and in TLS, without logging in. It returns null if the address seems right.
 */
export async function whyUnreachable(uri: string, cause: unknown): Promise<ProxiError | null> {
  const url = new URL(uri.includes('://') ? uri : `bolt://${uri}`);
  const [scheme, security = ''] = url.protocol.slice(0, -1).split('+');
  const [host, port] = [url.hostname.replace(/^\[|\]$/g, ''), Number(url.port || 7687)];
  const refuse = (message: string) => neo4jRefusal(message, cause);

  const plain = connect({ host, port }, () => plain.write(BOLT_HANDSHAKE));
  const secure = connectSecurely({
    host,
    port,
    servername: isIP(host) ? undefined : host,
    // The certificate is checked below, and no data is sent over this socket.
    rejectUnauthorized: false,
  });
  const [greeting, tls] = await Promise.all([
    outcomeOf(plain, 'data', (data) => String(data)),
    outcomeOf(secure, 'secureConnect', () => ({
      distrust: secure.authorized ? null : String(secure.authorizationError),
    })),
  ]);

  if (greeting?.startsWith('HTTP'))
    return refuse("NEO4J_URI names an HTTP port. Give Neo4j's Bolt port, which is usually 7687.");
  if (security && greeting?.startsWith('\0') && tls === null)
    return refuse(
      `NEO4J_URI asks for encryption, but this Neo4j has none. Use ${scheme}:// in place of ${scheme}+${security}://, or turn on TLS in Neo4j.`,
    );
  if (!security && tls && greeting !== undefined && !greeting?.startsWith('\0'))
    return refuse(`This Neo4j takes only encrypted connections. Use ${scheme}+s:// in NEO4J_URI.`);
  if (security === 's' && tls?.distrust)
    return refuse(
      `Neo4j's certificate is not trusted (${tls.distrust}). Renew it, name its authority's file in NODE_EXTRA_CA_CERTS, or use ${scheme}+ssc:// in NEO4J_URI to accept any.`,
    );
  return null;
}

/**
 * Waits for an event of a socket. Resolves to null if the socket fails or closes first, and to undefined on a timeout.
 */
function outcomeOf<Outcome>(
  socket: Socket,
  event: string,
  read: (data: unknown) => Outcome,
): Promise<Outcome | null | undefined> {
  return new Promise<Outcome | null | undefined>((resolve) => {
    socket.setTimeout(TIMEOUT_MS, () => resolve(undefined)).once(event, (data) => resolve(read(data)));
    for (const end of ['error', 'close']) socket.on(end, () => resolve(null));
  }).finally(() => socket.destroy());
}
