// Writes docs/lint-rules.md from the rules' declarations.
import { writeFileSync } from 'node:fs';
import type { Rule } from '../lib/lint/rule.ts';
import { RULES } from '../lib/lint/rules.ts';

export const PAGE: URL = new URL('../docs/lint-rules.md', import.meta.url);

const INTRODUCTION = `# Lint rules

This page lists the mistakes that [\`epp lint\`](lint.md) looks for, with a wrong and a right example of each.
\`npm run docs:rules\` writes the page, and its examples run as tests.

- An \`error\` makes the render fail when its line is reached.
- A \`warning\` is likely to make the render fail, or to give wrong output.
- A \`notice\` is a matter of style, or a finding that lint is less sure of.

A comment can [switch a rule off](lint.md#switching-rules-off). Write it as \`<%# … %>\` in text, or as \`# …\` or \`/* … */\`
in code. If the comment is the last thing in the file, keep a newline after it. Otherwise Puppet drops the text between
the previous tag and the comment.`;

function example(title: string, text: string, language = 'epp'): string {
  return `${title}:\n\n\`\`\`${language}\n${text.trimEnd()}\n\`\`\``;
}

function entry({ code, severity, summary, given = {}, wrong, right, fixes, examplesAreManifests }: Rule): string[] {
  const language = examplesAreManifests ? 'puppet' : 'epp';
  const files = Object.entries(given).map(([path, text]) =>
    example(`Given \`${path}\``, text, path.endsWith('.pp') ? 'puppet' : 'epp'),
  );
  const repair = fixes ? [`[\`--fix\`](lint.md#repairs) repairs this. ${fixes}`] : [];
  return [
    `## ${code}`,
    `**${severity}.** ${summary}`,
    ...repair,
    ...files,
    example('Wrong', wrong, language),
    example('Right', right, language),
  ];
}

export function rulesPage(): string {
  const rows = RULES.map(
    ({ code, severity, fixes }) => `| [\`${code}\`](#${code}) | ${severity} | ${fixes ? 'yes' : 'no'} |`,
  );
  const table = ['| Rule | Severity | `--fix` |', '| --- | --- | --- |', ...rows].join('\n');
  return `${[INTRODUCTION, table, ...RULES.flatMap(entry)].join('\n\n')}\n`;
}

if (process.argv[1] === import.meta.filename) writeFileSync(PAGE, rulesPage());
