// Writes docs/errors.md from the catalogue of codes.
import { writeFileSync } from 'node:fs';
import { RULES } from '../lib/lint/rules.ts';
import { CODES } from '../lib/syntax/codes.ts';

export const PAGE: URL = new URL('../docs/errors.md', import.meta.url);

const INTRODUCTION = `# Error codes

Every error and warning from eppic has a code. Look the code up here to learn what happened and what to do. The rules
of \`epp lint\` have codes of their own, which are in [Lint rules](lint-rules.md). \`npm run docs:errors\` writes this page.

## Reading a diagnostic

A diagnostic is one error, warning or notice. The command prints it on standard error:

\`\`\`text
error[unknown-variable]: There is no variable $prot
 --> web.conf.epp:2:12
2 | listen <%= $prot %>
  |            ^
  hint: Did you mean '$port'?
\`\`\`

The first line has the severity, the code in brackets, and the message. The next lines show the file, line and column,
if the fault has a place. A hint, if there is one, suggests a repair. An \`error\` makes the work fail. A \`warning\` lets
it go on, but the result may not be what you meant, or may not be what Puppet would give.

\`epp batch\`, the library and the API give each diagnostic as an object with \`severity\`, \`code\` and \`message\`. Where
they apply, it also has \`file\`, \`line\`, \`column\`, \`hint\`, \`excerpt\` (the source line) and \`trace\` (the calls that led
there). When the API refuses a request, its [problem document](api.md#errors) has a \`code\` from this page too.

In a program, match the code and not the message. A code is never renamed, but a message may be reworded.

## Codes`;

const RULE_CODES = new Set(RULES.map(({ code }) => code));

function entry([code, meaning]: [string, string]): string[] {
  const rule = RULE_CODES.has(code) ? ` Lint has [a rule with the same code](lint-rules.md#${code}).` : '';
  return [`### ${code}`, meaning + rule];
}

export function errorsPage(): string {
  return `${[INTRODUCTION, ...Object.entries(CODES).flatMap(entry)].join('\n\n')}\n`;
}

if (process.argv[1] === import.meta.filename) writeFileSync(PAGE, errorsPage());
