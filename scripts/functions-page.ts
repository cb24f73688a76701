// Writes docs/functions.md from the functions' declarations.
import { writeFileSync } from 'node:fs';
import { CORE_FUNCTIONS, STDLIB_FUNCTIONS } from '../lib/builtins/index.ts';
import { REMOVED_STDLIB_FUNCTIONS } from '../lib/builtins/stdlib/removed.ts';
import type { FunctionDeclaration, Overload } from '../lib/runtime/declaration.ts';

export const PAGE: URL = new URL('../docs/functions.md', import.meta.url);

const INTRODUCTION = `# Functions

The functions of Puppet and stdlib that are built in. [Environments](environments.md#functions) says where others are
looked for, and how to replace one. \`npm run docs:functions\` writes this page.

In a signature, \`name?\` is optional, \`...name\` takes all the rest, and \`|2|\` is a lambda of two parameters. The first
signature that fits is used. The examples run as tests, with the node \`web01.example.com\` and the modules of
\`test/fixtures/\`.`;

/** `stdlib::to_json` sorts among the other `to_` functions. */
const shortName = ({ name }: FunctionDeclaration): string => name.replace('stdlib::', '');
const link = ({ name }: FunctionDeclaration): string => `[\`${name}\`](#${name.replaceAll(':', '')})`;

function sorted(functions: readonly FunctionDeclaration[]): FunctionDeclaration[] {
  return functions.toSorted((a, b) => (shortName(a) < shortName(b) ? -1 : 1));
}

function signature(name: string, { parameters, block, returns }: Overload): string {
  const lambda = block ? ` |${block.arity.join(' or ')}|${block.optional ? '?' : ''}` : '';
  return `${name}(${parameters.join(', ')})${lambda} >> ${returns}`;
}

function entry({ name, aliases = [], summary, overloads, example }: FunctionDeclaration): string[] {
  const others = aliases.length > 0 ? ` Also called ${aliases.map((alias) => `\`${alias}\``).join(', ')}.` : '';
  const signatures = overloads.map((overload) => signature(name, overload));
  const code = ['```puppet', ...signatures, '', example[0], `# => ${example[1]}`, '```'];
  return [`### ${name}`, summary + others, code.join('\n')];
}

export function functionsPage(): string {
  const libraries = Object.entries({ Puppet: sorted(CORE_FUNCTIONS), stdlib: sorted(STDLIB_FUNCTIONS) });
  const removed = [...REMOVED_STDLIB_FUNCTIONS].map(([name, instead]) => `| \`${name}\` | ${instead} |`);
  const parts = [
    INTRODUCTION,
    ...libraries.map(([title, functions]) => `**${title}:** ${functions.map(link).join(', ')}`),
    ...libraries.flatMap(([title, functions]) => [`## ${title}`, ...functions.flatMap(entry)]),
    '## Removed in stdlib 9',
    ['| Function | Advice |', '| --- | --- |', ...removed].join('\n'),
  ];
  return `${parts.join('\n\n')}\n`;
}

if (process.argv[1] === import.meta.filename) writeFileSync(PAGE, functionsPage());
