// RFC 3986. JavaScript's URL follows another standard: it rewrites hosts and paths, and has no relative references.
import { fail } from '../syntax/diagnostic.ts';
import { type Integer, integer, readBigInt } from './numbers.ts';

export interface UriParts {
  readonly scheme?: string;
  readonly userinfo?: string;
  readonly host?: string;
  readonly port?: Integer;
  readonly path?: string;
  readonly query?: string;
  readonly fragment?: string;
  /** What follows the scheme when that is not a path from the root, as in `urn:a:b`. */
  readonly opaque?: string;
}

export const URI_PARTS = ['scheme', 'userinfo', 'host', 'port', 'path', 'query', 'fragment', 'opaque'] as const;

const REFERENCE = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;
const AUTHORITY = /^(?:([^@]*)@)?(\[[^\]]*\]|[^:]*)(?::(\d*))?$/;

/** What may not stand in each part. */
const FORBIDDEN = {
  scheme: /^(?![a-z])|[^a-z\d+.-]/i,
  userinfo: /[^\w.~!$&'()*+,;=:%-]|%(?![\da-f]{2})/i,
  host: /^(?!\[(?:[\da-f.]*:[\da-f.]*:[\da-f:.]*|v[\da-f]+\.[^\]]+)\]$).*?(?:[^\w.~!$&'()*+,;=%-]|%(?![\da-f]{2}))/is,
  path: /[^\w.~!$&'()*+,;=:@/%-]|%(?![\da-f]{2})/i,
  query: /[^\0-\x7f]|%[^\da-f]{2}/i,
  fragment: /[^\w.~!$&'()*+,;=:@/?%-]|%(?![\da-f]{2})/i,
};

export function badUri(problem: string): never {
  return fail('bad-uri', `This is not a URI: ${problem}`, 'Spaces and other special characters need percent-encoding.');
}

export function checkParts(parts: UriParts): UriParts {
  for (const name of URI_PARTS) {
    if (name !== 'port' && name !== 'opaque' && parts[name] !== undefined && FORBIDDEN[name].test(parts[name])) {
      badUri(`its ${name} is not well formed`);
    }
  }
  return { ...parts, query: parts.query?.replace(/[\t\r\n]/g, '').replace(/[^!$-&(-;=?-~]/g, percentEncoded) };
}

function percentEncoded(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

export function parseUri(text: string): UriParts {
  const [, scheme, authority, path, query, fragment] = REFERENCE.exec(text) ?? badUri('it has no parts');
  const [, userinfo, host, port] = AUTHORITY.exec(authority ?? '') ?? badUri('its port is not a number');
  const parts = checkParts({
    scheme,
    userinfo: userinfo || undefined,
    host: host || undefined,
    port: port ? integer(readBigInt(port)) : undefined,
    path,
    query,
    fragment,
  });
  if (scheme === undefined || authority !== undefined || path === '' || path.startsWith('/')) return parts;
  return { scheme, opaque: query === undefined ? path : `${path}?${query}`, fragment };
}

/** Resolves a reference against an absolute URI. */
export function resolveUri(base: UriParts, reference: UriParts): UriParts {
  if (reference.scheme !== undefined) return reference;
  if (base.scheme === undefined) fail('bad-uri', 'Two relative URIs cannot be joined', 'Give the first one a scheme.');
  const { path = '', query, fragment } = reference;
  if ((reference.userinfo ?? reference.host ?? reference.port) !== undefined) {
    const { userinfo = base.userinfo, host = base.host, port = base.port } = reference;
    return { scheme: base.scheme, userinfo, host, port, path, query, fragment };
  }
  if (path === '' && query === undefined) return { ...base, fragment: fragment ?? base.fragment };
  if (base.path === undefined) return { ...base, fragment };
  const folder = base.path.slice(0, base.path.lastIndexOf('/') + 1) || '/';
  const joined = path === '' ? base.path : withoutDotSegments(path.startsWith('/') ? path : folder + path);
  return { ...base, path: joined, query, fragment };
}

function withoutDotSegments(path: string): string {
  const segments = path.split('/').slice(1);
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment === '..') kept.pop();
    else if (segment !== '.') kept.push(segment);
  }
  if (segments.at(-1) === '.' || segments.at(-1) === '..') kept.push('');
  return `/${kept.join('/')}`;
}
