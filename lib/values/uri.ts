import type { ArithmeticOperator } from '../syntax/ast.ts';
import { fail } from '../syntax/diagnostic.ts';
import { budget } from './budget.ts';
import { RichValue } from './rich.ts';
import { describeKind } from './text.ts';
import { badUri, parseUri, resolveUri, URI_PARTS, type UriParts } from './uri-syntax.ts';
import type { Value } from './value.ts';

const DEFAULT_PORTS: ReadonlyMap<string | undefined, number> = new Map(
  Object.entries({ ftp: 21, http: 80, https: 443, ldap: 389, ldaps: 636, ws: 80, wss: 443 }),
);

export class Uri extends RichValue {
  readonly typeName = 'URI';
  /** Without the port, when that is the scheme's own. */
  readonly parts: UriParts;

  constructor(parts: UriParts) {
    super();
    const scheme = parts.scheme?.toLowerCase();
    this.parts = { ...parts, scheme, port: parts.port === DEFAULT_PORTS.get(scheme) ? undefined : parts.port };
    if (scheme === 'file') {
      const host = parts.host === 'localhost' ? '' : (parts.host ?? '');
      this.parts = { ...this.parts, userinfo: undefined, host, port: undefined };
    }
    if (scheme === 'ftp' && parts.path === '') this.parts = { ...this.parts, path: '/' };
    if (scheme?.match(/^ldaps?$/) && (parts.fragment ?? parts.opaque) !== undefined) {
      badUri('an LDAP address has a path and no fragment');
    }
    if (scheme === 'mailto' && !/^(?:[^@,;?]+@[^@,;?]+(?:[,;]|(?=\?|$)))*(?:\?|$)/.test(parts.opaque ?? '-')) {
      badUri('mailto: needs an address');
    }
  }

  static parse(text: string): Uri {
    return new Uri(parseUri(text));
  }

  toText(): string {
    return written(this.parts);
  }

  override equals(other: unknown): boolean {
    return other instanceof Uri && this.#normalized() === other.#normalized();
  }

  #normalized(): string {
    const { host, path } = this.parts;
    return written({ ...this.parts, host: host?.toLowerCase(), path: path === '' ? '/' : path });
  }

  override attribute(name: string): Value | undefined {
    const { scheme, port, path } = this.parts;
    if (name === 'port') return port ?? DEFAULT_PORTS.get(scheme) ?? null;
    // An FTP path starts at the login folder.
    if (name === 'path' && scheme === 'ftp') return path?.replace(/^\//, '').replace(/^%2F/, '/') ?? null;
    const part = URI_PARTS.find((each) => each === name);
    return part && (this.parts[part] ?? null);
  }

  override calculate(operator: ArithmeticOperator, right: Value): Uri {
    const reference = typeof right === 'string' ? Uri.parse(right) : right;
    if (operator !== '+' || !(reference instanceof Uri)) {
      fail('wrong-operand', `'${operator}' doesn't apply to a URI and ${describeKind(right)}`);
    }
    budget.reserveText(this.toText().length + reference.toText().length);
    return new Uri(resolveUri(this.parts, reference.parts));
  }
}

function written({ scheme, userinfo, host, port, path, query, fragment, opaque }: UriParts): string {
  const after = (mark: string, part: Value | undefined) => (part === undefined ? '' : `${mark}${part}`);
  const slashes = host !== undefined || scheme === 'postgres' ? '//' : '';
  const authority = `${slashes}${userinfo === undefined ? '' : `${userinfo}@`}${host ?? ''}${after(':', port)}`;
  const body = opaque ?? authority + (path ?? '') + after('?', query);
  return (scheme === undefined ? '' : `${scheme}:`) + body + after('#', fragment);
}
