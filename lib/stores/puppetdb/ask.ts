import type { IncomingMessage } from 'node:http';
import { PUPPETDB_SECONDS, type PuppetDbConnection } from './connection.ts';

/** `rows` is a whole JSON list. A query that is `refused` is itself at fault, and after a `failure` nothing is known. */
export type Reply =
  | { readonly rows: string; readonly total?: number }
  | { readonly refused: string }
  | { readonly failure: string; readonly hint?: string };

const COMPLAINT_LENGTH = 500;
const CREDENTIALS_HINT = 'Give --puppetdb-cert and --puppetdb-key, or --puppetdb-token-file, that PuppetDB allows.';

/** Gets `path` under /pdb/query/v4, or posts `body` to it. Redirects are not followed, since they would take the token. */
export async function ask(connection: PuppetDbConnection, path: string, body?: string): Promise<Reply> {
  const { url, seconds = PUPPETDB_SECONDS } = connection;
  const failed = (what: string, hint?: string): Reply => ({ failure: `PuppetDB at ${url} ${what}`, hint });
  const signal = AbortSignal.timeout(seconds * 1000);
  let response: IncomingMessage | undefined;
  let text: string;
  try {
    response = await send(connection, path, body, signal);
    const chunks: Buffer[] = [];
    for await (const chunk of response) chunks.push(chunk);
    text = Buffer.concat(chunks).toString();
  } catch (error) {
    if (signal.aborted) return failed(`gave no whole answer in ${seconds} s`, 'Allow more with --puppetdb-timeout.');
    if (response) return failed('stopped in the middle of an answer');
    const { code = '', message } = error as NodeJS.ErrnoException;
    return failed(`can't be reached: ${message.trim() || code}`, hintFor(code));
  }
  const { statusCode: status, headers } = response;
  const complaint = text.slice(0, COMPLAINT_LENGTH).replace(/\s+/g, ' ').trim();
  if (status === 400) return { refused: complaint };
  if (status === 401 || status === 403) return failed(`denied access, with status ${status}`, CREDENTIALS_HINT);
  if (status !== 200) return failed(`answered with status ${status}${complaint && `: ${complaint}`}`);
  // PuppetDB streams its rows, so a fault on the way leaves a status of 200 and half a list.
  if (!isJsonList(text)) return failed('gave an answer that is not a whole JSON list');
  return { rows: text, total: headers['x-records'] === undefined ? undefined : Number(headers['x-records']) };
}

function send(
  { url, certificate: cert, key, ca, token }: PuppetDbConnection,
  path: string,
  body: string | undefined,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const target = new URL(`${url.replace(/\/+$/, '')}/pdb/query/v4${path}`);
  const headers = {
    accept: 'application/json',
    ...(body !== undefined && { 'content-type': 'application/json; charset=utf-8' }),
    ...(token !== undefined && { 'x-authentication': token }),
  };
  // A kept connection may have been closed while a compile ran, so each request has its own.
  const options = { method: body === undefined ? 'GET' : 'POST', headers, cert, key, ca, signal, agent: false };
  // An import would slow the start of every thread of a diff.
  const { request } =
    target.protocol === 'https:' ? process.getBuiltinModule('node:https') : process.getBuiltinModule('node:http');
  return new Promise((resolve, reject) => {
    request(target, options, resolve).on('error', reject).end(body);
  });
}

function hintFor(code: string): string | undefined {
  if (/SELF_SIGNED|UNABLE_TO_(GET|VERIFY)/.test(code)) return "Name your Puppet CA's certificate with --puppetdb-ca.";
  return /ALERT|EPROTO/.test(code) ? CREDENTIALS_HINT : undefined;
}

function isJsonList(text: string): boolean {
  try {
    return Array.isArray(JSON.parse(text));
  } catch {
    return false;
  }
}
