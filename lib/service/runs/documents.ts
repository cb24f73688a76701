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
  const { format, ...document } = parse(text, what);
  requireFormat(format, FORMAT, what);
  return document as Document;
}

function parse(text: string, what: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    fail('damaged-run', `${what} is damaged`);
  }
}

export function putFile(data: Objects, key: string, document: object, options?: ObjectWrite): Promise<boolean> {
  return data.put(key, gzipSync(encode(document)), options);
}

export async function getFile<Document>(data: Objects, key: string): Promise<Document | undefined> {
  const stored = await data.get(key);
  return stored && decode<Document>(gunzipSync(stored.bytes).toString(), `The file ${key}`);
}

export async function needFile<Document>(data: Objects, key: string): Promise<Document> {
  return (await getFile<Document>(data, key)) ?? fail('damaged-run', `The file ${key} is missing`);
}
