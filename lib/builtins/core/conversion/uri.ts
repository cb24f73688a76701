import { Hash } from '../../../values/hash.ts';
import { isInteger } from '../../../values/numbers.ts';
import { Uri } from '../../../values/uri.ts';
import { badUri, checkParts, URI_PARTS } from '../../../values/uri-syntax.ts';
import { badArgument, type Constructor, cannotConvert, filledText } from './arguments.ts';

function fromParts(given: Hash): Uri {
  if (!given.keys().every((key) => URI_PARTS.some((name) => name === key))) {
    badArgument('from', `a Hash with no keys but ${URI_PARTS.join(', ')}`);
  }
  const text = (name: string) => (given.has(name) ? filledText(name, given.get(name)) : undefined);
  const port = given.get('port');
  if (port !== undefined && !(isInteger(port) && port >= 0)) badArgument('port', 'an Integer that is not negative');
  const [scheme, userinfo, path, opaque] = ['scheme', 'userinfo', 'path', 'opaque'].map(text);
  const host = text('host')?.replace(/^[^[:]*:.*/, '[$&]');
  if (opaque !== undefined && (userinfo ?? host ?? port ?? path) !== undefined) {
    badUri('it has both an opaque part and a host or a path');
  }
  if (scheme !== undefined && scheme !== 'ftp' && path?.startsWith('/') === false) {
    badUri("after a scheme, the path must start with '/'");
  }
  const rooted = scheme === 'ftp' && path !== undefined ? `/${path.replace(/^\//, '%2F')}` : path;
  const [query, fragment] = ['query', 'fragment'].map(text);
  return new Uri(
    checkParts({
      scheme,
      userinfo,
      host,
      port,
      path: opaque === undefined ? (rooted ?? '') : undefined,
      query,
      fragment,
      opaque,
    }),
  );
}

export const URI_CONSTRUCTOR: Constructor = {
  parameters: ['from'],
  make: ([from]) => {
    if (from instanceof Hash) return fromParts(from);
    if (typeof from === 'string' && from !== '') return Uri.parse(from);
    return cannotConvert(from, 'a URI', 'Give a String that is not empty, or a Hash of its parts');
  },
};
