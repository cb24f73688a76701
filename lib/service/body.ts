import { readJson } from '../formats/json/read.ts';
import { EppError, fail } from '../syntax/diagnostic.ts';
import type { Value } from '../values/value.ts';

/** The content type is not looked at, so that a bare `curl -d` works. */
export async function readJsonBody(request: Request): Promise<Value> {
  const text = decodeUtf8(await request.arrayBuffer());
  try {
    return readJson(text, 'request');
  } catch (error) {
    if (!(error instanceof EppError)) throw error;
    const { line, column } = error.toDiagnostic();
    const where = line === undefined ? '' : ` (line ${line}, column ${column})`;
    fail('bad-request', `The body is not JSON${where}: ${error.message}`, error.hint);
  }
}

function decodeUtf8(bytes: ArrayBuffer): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    fail('bad-request', 'The body is not valid UTF-8');
  }
}
