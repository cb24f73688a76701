import { STATUS_CODES } from 'node:http';

/** An RFC 9457 problem document. `code` is the stable name that programs match, as in a diagnostic. */
export function problem(status: number, code: string, detail: string, hint?: string): Response {
  const document = { type: 'about:blank', title: STATUS_CODES[status], status, code, detail, hint };
  return new Response(JSON.stringify(document), { status, headers: { 'content-type': 'application/problem+json' } });
}
