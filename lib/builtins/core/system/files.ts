import type { Call, FunctionDeclaration, Overload } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { Binary } from '../../../values/binary.ts';
import { budget } from '../../../values/budget.ts';

type Finder = (call: Call, name: string) => string | undefined;

const findFile: Finder = (call, name) => call.files.find('files', name);

function firstFound(call: Call, names: readonly string[], find: Finder): string | null {
  for (const name of names) {
    budget.step();
    const path = find(call, name);
    if (path !== undefined) return path;
  }
  return null;
}

function searches(find: Finder): Overload[] {
  const returns = 'Optional[String]';
  return [
    { parameters: ['String ...names'], returns, body: (call, ...names: string[]) => firstFound(call, names, find) },
    { parameters: ['Array[String] names'], returns, body: (call, names: string[]) => firstFound(call, names, find) },
  ];
}

function readFirst(call: Call, names: readonly string[]): Uint8Array {
  const path = firstFound(call, names, findFile);
  if (path === null) {
    const hint = "'module/name' is the file 'name' in that module's 'files' folder";
    fail('file-not-found', `There is no file ${names.map((name) => `'${name}'`).join(' or ')}`, hint);
  }
  const bytes = call.files.read(path) ?? fail('file-not-found', `'${path}' is a folder, not a file`);
  budget.reserveText(bytes.length);
  budget.step(bytes.length >> 4);
  return bytes;
}

export const FILE_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'file',
    summary: "Gives the text of the first of these files that exists; `module/name` is in that module's `files`.",
    example: ["file('demo/missing.conf', 'demo/conf.d/a.conf').chomp", "'a=1'"],
    overloads: [
      {
        parameters: ['String name', 'String ...fallbacks'],
        returns: 'String',
        body: (call, ...names: string[]) =>
          new TextDecoder('utf-8', { ignoreBOM: true }).decode(readFirst(call, names)),
      },
    ],
  },
  {
    name: 'binary_file',
    summary: 'Gives the bytes of a file.',
    example: ["binary_file('demo/blob.bin')", 'Binary("AP8Q")'],
    overloads: [
      {
        parameters: ['String name'],
        returns: 'Binary',
        body: (call, name: string) => new Binary(readFirst(call, [name])),
      },
    ],
  },
  {
    name: 'find_file',
    summary: 'Gives the path of the first of these files or folders that exists, or undef.',
    example: ["find_file('demo/motd.txt').split('/')[-3, 3]", "['demo', 'files', 'motd.txt']"],
    overloads: searches(findFile),
  },
  {
    name: 'find_template',
    summary: 'Gives the path of the first of these templates that exists, or undef.',
    example: ["find_template('demo/open.epp').split('/')[-3, 3]", "['demo', 'templates', 'open.epp']"],
    overloads: searches((call, name) => call.files.find('templates', name)),
  },
  {
    name: 'module_directory',
    summary: 'Gives the folder of the first of these modules that exists, or undef.',
    example: ["module_directory('missing', 'demo').split('/')[-1]", "'demo'"],
    overloads: searches((call, name) => call.files.folderOf(name)),
  },
];
