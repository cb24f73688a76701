// Writes docs/lint-rules.md from the rules' declarations.
import { writeFileSync } from 'node:fs';
import type { Rule } from '../lib/lint/rule.ts';
import { RULES } from '../lib/lint/rules.ts';

export const PAGE: URL = new URL('../docs/lint-rules.md', import.meta.url);

const INTRODUCTION = `# Lint rules

What [\`epp lint\`](lint.md) looks for. An \`error\` fails the render when its line is reached, a \`warning\` is a likely
failure or wrong output, and a \`notice\` is style. \`npm run docs:rules\` writes this page, and its examples run as tests.

A comment can [switch a rule off](lint.md#switching-rules-off): \`<%# … %>\` in text, and \`# …\` or \`/* … */\` in code. Keep a
newline after a comment that ends the file, or Puppet drops the text between it and the tag before.`;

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
