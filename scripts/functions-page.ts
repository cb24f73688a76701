// Writes docs/functions.md from the functions' declarations.
import { writeFileSync } from 'node:fs';
import { CORE_FUNCTIONS, STDLIB_FUNCTIONS } from '../lib/builtins/index.ts';
import { REMOVED_STDLIB_FUNCTIONS } from '../lib/builtins/stdlib/removed.ts';
import type { FunctionDeclaration, Overload } from '../lib/runtime/declaration.ts';

export const PAGE: URL = new URL('../docs/functions.md', import.meta.url);

const INTRODUCTION = `# Functions

This page lists the functions of Puppet and stdlib that are built into eppic. Your modules' own functions work too:
[Environments](environments.md#functions) says where eppic looks for them, and how to replace one.

Each entry has the function's signatures, then an example with its result after \`# =>\`. A call uses the first signature
that fits. In a signature:

- \`name?\` is an optional argument, and \`...name\` takes all the remaining arguments.
- \`|2|\` is a lambda with two parameters, and \`|2|?\` is an optional one.
- The type after \`>>\` is what the function returns.

\`npm run docs:functions\` writes this page. The examples run as tests, with the node \`web01.example.com\` and the modules in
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
