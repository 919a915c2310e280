// HTTP between the driver and its executors, and among executors. docs/architecture.md lists the routes.
import { createHash, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import {
  createServer,
  request,
  type ClientRequest,
  type IncomingMessage,
  type Server,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

/** The secret is passed in the environment, where other users cannot see it. */
export const SECRET_VARIABLE = 'KINDLING_APP_SECRET';
export const HEARTBEAT_MS = 1000;

const VERSION = '/v1';

export type Handler = (route: string, request: IncomingMessage, response: ServerResponse) => Promise<void> | void;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Serves those who know the secret. A handler gets its route as `POST /tasks`. */
export async function serve(
  host: string,
  secret: string,
  handle: Handler,
): Promise<{ server: Server; address: string }> {
  const expected = digest(`Bearer ${secret}`);
  // A task's request, and an executor's registration, last as long as they do.
  const server = createServer({ requestTimeout: 0 }, (incoming, response) => {
    const url = incoming.url ?? '';
    if (!timingSafeEqual(digest(incoming.headers.authorization ?? ''), expected))
      response.writeHead(401, { connection: 'close' }).end();
    else if (!url.startsWith(`${VERSION}/`)) response.writeHead(404).end();
    else {
      const handled = async (): Promise<void> =>
        handle(`${incoming.method} ${url.slice(VERSION.length)}`, incoming, response);
      handled().catch(() => (response.headersSent ? response.destroy() : response.writeHead(400).end()));
    }
  });
  await once(server.listen(0, host), 'listening');
  return {
    server,
    address: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
  };
}

export interface Peer {
  readonly address: string;
  readonly secret: string;
  readonly signal?: AbortSignal;
}

/** Each request has its own connection, so none can meet one that the server is just closing. */
export function open({ address, secret, signal }: Peer, route: string): ClientRequest {
  const [method, path] = route.split(' ');
  return request(`${address}${VERSION}${path}`, {
    method,
    agent: false,
    signal,
    headers: { authorization: `Bearer ${secret}` },
  });
}

export async function responseTo(outgoing: ClientRequest): Promise<IncomingMessage> {
  const [response] = (await once(outgoing, 'response')) as [IncomingMessage];
  // Later errors reach whoever reads the response.
  outgoing.on('error', () => undefined);
  if (response.statusCode === 200) return response;
  outgoing.destroy();
  throw new Error(
    response.statusCode === 401 ? "the application's secret was refused" : `the answer was HTTP ${response.statusCode}`,
  );
}

export async function send(peer: Peer, route: string, body = ''): Promise<Buffer> {
  return buffer(await responseTo(open(peer, route).end(body)));
}
