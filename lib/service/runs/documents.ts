// How runs' records and working files are written. None holds facts or values, except as text.
import { gunzipSync, gzipSync } from 'node:zlib';
import { fail } from '../../syntax/diagnostic.ts';
import { requireFormat } from '../stored-format.ts';
import type { Objects, ObjectWrite } from './stores.ts';

export const FORMAT = 1;

export function encode(document: object): string {
  return JSON.stringify({ format: FORMAT, ...document });
}

export function decode<Document>(text: string, what: string): Document {
  const { format, ...document } = unlessDamaged(what, () => ({ ...JSON.parse(text) }));
  requireFormat(format, FORMAT, what);
  return document as Document;
}

function unlessDamaged<Result>(what: string, read: () => Result): Result {
  try {
    return read();
  } catch {
    fail('damaged-run', `${what} is damaged`);
  }
}

export function putFile(data: Objects, key: string, document: object, options?: ObjectWrite): Promise<boolean> {
  return data.put(key, gzipSync(encode(document)), options);
}

export async function getFile<Document>(data: Objects, key: string): Promise<Document | undefined> {
  const stored = await data.get(key);
  if (!stored) return undefined;
  const what = `The file ${key}`;
  const json = unlessDamaged(what, () => gunzipSync(stored.bytes));
  return decode<Document>(json.toString(), what);
}

export async function needFile<Document>(data: Objects, key: string): Promise<Document> {
  return (await getFile<Document>(data, key)) ?? fail('damaged-run', `The file ${key} is missing`);
}
