import { IncomingMessage, type RequestListener, type ServerOptions, ServerResponse } from 'node:http';
import type { Express } from 'express';

const isExpress = (app: RequestListener): app is Express => 'request' in app && 'response' in app;

/**
 * Returns server options that create requests and responses with Express's prototypes from the start. Express
 * would otherwise swap the prototype of each object, which makes V8 run Node's HTTP code much more slowly.
 */
export function classesFor(app: RequestListener): ServerOptions {
  if (!isExpress(app)) return {};
  class AppRequest extends IncomingMessage {}
  class AppResponse<Request extends IncomingMessage> extends ServerResponse<Request> {}
  app.request = Object.setPrototypeOf(AppRequest.prototype, app.request) as Express['request'];
  app.response = Object.setPrototypeOf(AppResponse.prototype, app.response) as Express['response'];
  return { IncomingMessage: AppRequest, ServerResponse: AppResponse };
}
