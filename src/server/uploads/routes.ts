import { addAbortSignal } from 'node:stream';
import express, { type Request, type RequestHandler, type Router } from 'express';
import { z } from 'zod';
import { confinedSettings } from '../../input/preview/confined-settings';
import { badInput, ProxiError } from '../../model/errors';
import type { Access } from '../access';
import { jsonBody, urlParameter } from '../json-body';
import type { Services } from '../services';

// The path is not /uploads, because an application that mounts Proxi at its root may use that path itself.
const BASE = '/dataset-upload';
const NAMES = ['file', 'check', 'import', 'status', 'bad-rows', 'cancel', 'leave'];
export const UPLOAD_ROUTES = [BASE, ...NAMES.map((name) => `${BASE}/${name}`)];
const [, FILE, CHECK, IMPORT, STATUS, BAD_ROWS, CANCEL, LEAVE] = UPLOAD_ROUTES;

const bytes = z
  .string()
  .regex(/^\d{1,15}$/, 'must be a number of bytes')
  .transform(Number)
  .nullable();
const partOfFile = z.object({ name: z.string('is missing'), offset: bytes, size: bytes });
const choices = z.strictObject({
  settings: z.unknown().optional(),
  skipBadRows: z.boolean().optional(),
  append: z.boolean().optional(),
});
const appendRequest = z.strictObject({ append: z.literal(true) });
const replaceRequest = z.strictObject({
  name: z
    .string()
    .trim()
    .regex(/^\P{Cc}{1,100}$/u, 'must have 1 to 100 characters'),
  replaces: z.strictObject({ version: z.string(), name: z.string().optional() }),
});

function parse<Shape>(schema: z.ZodType<Shape>, given: unknown): Shape {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw badInput(`${path.length > 0 ? `"${path.join('.')}"` : 'The body'}: ${message}.`);
}

const idOf = (request: Request) => urlParameter(request, 'id') ?? '';

function partOf(request: Request) {
  const given = ['name', 'offset', 'size'].map((key) => [key, urlParameter(request, key)]);
  const { name, offset, size } = parse(partOfFile, Object.fromEntries(given));
  return { name, offset: offset ?? 0, size: size ?? undefined };
}

/** Yields the request's body as it arrives, or all at once if the embedding application's parser has read it. */
async function* chunksOf(request: Request, signal: AbortSignal, onChunk: () => void): AsyncGenerator<Buffer> {
  if (Buffer.isBuffer(request.body)) {
    yield request.body;
    return;
  }
  if (request.readableDidRead)
    throw badInput('Another body parser has read the file. Send it as application/octet-stream.');
  try {
    // The request is not destroyed when reading stops early, so that the client can still receive the error.
    for await (const chunk of addAbortSignal(signal, request).iterator({ destroyOnReturn: false })) {
      onChunk();
      yield chunk as Buffer;
    }
  } catch (cause) {
    throw new ProxiError('CANCELLED', 'The connection was closed.', { cause });
  }
}

/** Returns the routes that the page's "Your data" view uses. */
export function uploadRouter({ uploads, analyst: { store }, settings }: Services, access: Access): Router {
  const mayWrite: RequestHandler = (request, _response, next) => {
    const refusal = store.refusal ?? access.refusalToWrite(request);
    if (refusal) throw new ProxiError('FORBIDDEN', refusal);
    // Other sites must not upload through a visitor's browser. Old browsers omit Sec-Fetch-Site, but they
    // send a CORS preflight for everything except a form-like POST, which the Content-Type check refuses.
    const isForeign = !['same-origin', 'none', undefined].includes(request.get('Sec-Fetch-Site'));
    if (isForeign) throw new ProxiError('FORBIDDEN', "Only Proxi's own page may upload from a browser.");
    if (request.method === 'POST' && !/^application\/json\s*(;|$)/i.test(request.get('Content-Type') ?? ''))
      throw badInput('The Content-Type must be application/json.');
    next();
  };
  const json = jsonBody(settings.PROXI_MAX_BODY_BYTES);
  const router = express.Router();

  router.all(UPLOAD_ROUTES, (_request, response, next) => {
    response.set('Cache-Control', 'no-store');
    next();
  });
  router.get(BASE, async (request, response) => {
    const refusal = store.refusal ?? access.refusalToWrite(request);
    response.json({
      refusal,
      needsToken: refusal !== null && !store.refusal && access.hasWriteToken,
      limits: uploads.limits,
      stored: await uploads.describeStored(),
      importing: uploads.describeImport({ withId: refusal === null }),
    });
  });

  router.all(UPLOAD_ROUTES, mayWrite);
  router.post(BASE, async (_request, response) => response.status(201).json({ id: await uploads.create() }));
  router.delete(BASE, async (request, response) => {
    await uploads.discard(idOf(request));
    response.json({});
  });
  router.put(FILE, async (request, response) => {
    const upload = uploads.find(idOf(request));
    const chunks = chunksOf(request, upload.signal, () => uploads.find(idOf(request)));
    await upload.add({ ...partOf(request), chunks }).finally(() => request.resume());
    response.json(upload.status);
  });
  router.delete(FILE, async (request, response) => {
    const upload = uploads.find(idOf(request));
    await upload.remove(partOf(request).name);
    response.json(upload.status);
  });
  router.post(CHECK, ...json, (request, response) => {
    const upload = uploads.find(idOf(request));
    const { settings: given, ...rest } = parse(choices, request.body);
    upload.check(given === undefined ? rest : { ...rest, settings: confinedSettings(given, 'The settings') });
    response.status(202).json(upload.status);
  });
  router.post(IMPORT, ...json, async (request, response) => {
    const body = request.body as object | null | undefined;
    const given = Object.hasOwn(body ?? {}, 'append')
      ? parse(appendRequest, body)
      : parse(replaceRequest, body);
    await uploads.import(idOf(request), given);
    response.status(202).json(uploads.find(idOf(request)).status);
  });
  router.post(CANCEL, async (request, response) => {
    const upload = uploads.find(idOf(request));
    await upload.cancel();
    response.json(upload.status);
  });
  router.post(LEAVE, (request, response) => {
    uploads.leave(idOf(request));
    response.json({});
  });
  router.get(STATUS, (request, response) => response.json(uploads.find(idOf(request)).status));
  router.get(BAD_ROWS, (request, response) => {
    const { status, paths } = uploads.find(idOf(request));
    if (status.step !== 'checked' || !status.findings?.skippedRows)
      throw badInput('The last check skipped no rows.');
    response.download(paths.badRows, 'bad-rows.csv', { dotfiles: 'allow', cacheControl: false });
  });
  return router;
}
