import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import type yauzl from 'yauzl';
import { checkUnpackedSize, LINE_LIMIT, LONG_CELL } from '../limits';
import { FileFault } from '../problems';
import { filesInZip, openEntry, openZip } from './zip';

/** Handlers receive each tag without its namespace prefix, which differs between the programs that write workbooks. */
interface XmlHandlers {
  open?(tag: string, attributes: Partial<Record<string, string>>): void;
  /** `text` holds the characters since the last opening tag. */
  close?(tag: string, text: string): void;
}

async function* readPart(path: string, part: string): AsyncGenerator<{ chunk: Buffer; share: number }> {
  let zip: yauzl.ZipFile | undefined;
  try {
    zip = await openZip(path);
    const entry = (await filesInZip(zip)).find(
      ({ fileName }) => fileName.toLowerCase() === part.toLowerCase(),
    );
    if (!entry) return;
    // The size that the zip declares can be trusted, because the yauzl library fails if an entry unpacks to more.
    checkUnpackedSize(entry.uncompressedSize, entry.compressedSize);
    let read = 0;
    for await (const chunk of await openEntry(zip, entry))
      yield { chunk, share: (read += chunk.length) / entry.uncompressedSize };
  } catch (error) {
    if (error instanceof FileFault) throw error;
    throw new FileFault(`The workbook is damaged (${(error as Error).message}).`);
  } finally {
    zip?.close();
  }
}

/**
 * Streams one XML file in a zip through the handlers, and yields the fraction read so far. A missing file yields
 * nothing.
 */
export async function* streamXml(path: string, part: string, handlers: XmlHandlers): AsyncGenerator<number> {
  const parser = new SaxesParser();
  const decoder = new StringDecoder();
  const local = (name: string) => name.slice(name.indexOf(':') + 1);
  let text = '';
  let sinceTag = 0;
  let found = false;
  parser.on('error', (error) => {
    throw new FileFault(`The workbook is damaged (${part}:${error.message})`);
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('opentag', ({ name, attributes }) => {
    text = '';
    sinceTag = 0;
    handlers.open?.(local(name), attributes);
  });
  parser.on('closetag', ({ name }) => handlers.close?.(local(name), text));
  for await (const { chunk, share } of readPart(path, part)) {
    if ((sinceTag += chunk.length) > LINE_LIMIT) throw new FileFault(LONG_CELL);
    parser.write(decoder.write(chunk));
    found = true;
    yield share;
  }
  if (found) parser.close();
}

export async function readXml(path: string, part: string, handlers: XmlHandlers): Promise<void> {
  const stream = streamXml(path, part, handlers);
  while (!(await stream.next()).done);
}
