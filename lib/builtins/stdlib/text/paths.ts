import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { changed, stringOverload } from './overloads.ts';

// node:path differs from Ruby on repeated slashes, leading dots and suffixes, so it is not used here.

function withoutFinalSlashes(path: string): string {
  let end = path.length;
  while (end > 1 && path[end - 1] === '/') end--;
  return path.slice(0, end);
}

function splitPath(path: string): [folder: string, name: string] {
  if (path.includes('\0')) fail('wrong-arguments', 'A path cannot hold a null character');
  const trimmed = withoutFinalSlashes(path).replace(/^\/+/, '/');
  if (trimmed === '/') return ['/', '/'];
  const start = trimmed.lastIndexOf('/') + 1;
  return [withoutFinalSlashes(trimmed.slice(0, start)) || '.', trimmed.slice(start)];
}

function extensionOf(name: string): string {
  const visible = name.replace(/^\.+/, '');
  const dot = visible.lastIndexOf('.');
  return dot < 0 ? '' : visible.slice(dot);
}

/** A suffix of one character and a star stands for everything from the last such character. */
function suffixStart(name: string, suffix: string): number {
  if (suffix === '.*') return name.length - extensionOf(name).length;
  if (/^.\*$/su.test(suffix)) return name.lastIndexOf(suffix.slice(0, -1));
  return name.endsWith(suffix) ? name.length - suffix.length : -1;
}

function basename(path: string, suffix: string): string {
  const [, name] = splitPath(path);
  const end = suffixStart(name, suffix);
  return end > 0 ? name.slice(0, end) : name;
}

export const PATH_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'basename',
    summary: "Gives the last part of a path, optionally without a suffix ('.*' is any extension).",
    example: ["basename('/etc/ntp.conf', '.conf')", "'ntp'"],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['String path', 'String suffix?'],
        returns: 'String',
        body: (_call, path: string, suffix: string = '') => changed(path, (text) => basename(text, suffix)),
      },
    ],
  },
  {
    name: 'dirname',
    summary: 'Gives a path without its last part.',
    example: ["dirname('/etc/ssh/sshd_config')", "'/etc/ssh'"],
    legacyArguments: true,
    overloads: [{ ...stringOverload('path', (path) => splitPath(path)[0]), parameters: ['String[1] path'] }],
  },
  {
    name: 'stdlib::extname',
    summary: "Gives the extension of a file's name with its dot, or '' when there is none.",
    example: ["stdlib::extname('/tmp/site.tar.gz')", "'.gz'"],
    overloads: [stringOverload('path', (path) => extensionOf(splitPath(path)[1]))],
  },
];
