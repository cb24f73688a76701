import { pathToFileURL } from 'node:url';
import manifest from '../../../package.json' with { type: 'json' };
import type { Rule } from '../../lint/rule.ts';
import { RULES } from '../../lint/rules.ts';
import type { Severity } from '../../syntax/diagnostic.ts';
import { type Finding, messageWithHint } from './outcome.ts';

const ROOT = '%SRCROOT%';

/** A SARIF 2.1.0 log. It describes every rule, and each code of validation that was found. */
export function sarifOf(findings: readonly Finding[]): object {
  const rules = new Map<string, object>(RULES.map((rule) => [rule.code, descriptorOf(rule)]));
  for (const { code } of findings) if (!rules.has(code)) rules.set(code, validationDescriptor(code));
  const codes = [...rules.keys()];
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: manifest.name, version: manifest.version, rules: [...rules.values()] } },
        originalUriBaseIds: { [ROOT]: { uri: pathToFileURL('./').href } },
        columnKind: 'unicodeCodePoints',
        results: findings.map((finding) => resultOf(finding, codes.indexOf(finding.code))),
      },
    ],
  };
}

function levelOf(severity: Severity): string {
  return severity === 'error' || severity === 'warning' ? severity : 'note';
}

function descriptorOf({ code, severity, summary, wrong, right }: Rule): object {
  // An indented block reads well as plain text, and is code in Markdown.
  const block = (source: string) => source.trimEnd().replace(/^/gm, '    ');
  const help = `${summary}\n\nWrong:\n\n${block(wrong)}\n\nRight:\n\n${block(right)}\n`;
  return {
    id: code,
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: help, markdown: help },
    defaultConfiguration: { level: levelOf(severity) },
  };
}

function validationDescriptor(code: string): object {
  const description = { text: `A finding of validation: ${code}` };
  const help = { text: "This comes from reading the template, not from a lint rule, and can't be switched off." };
  return { id: code, shortDescription: description, fullDescription: description, help };
}

function resultOf(finding: Finding, ruleIndex: number): object {
  const { code, severity, file, line, column } = finding;
  const physicalLocation = {
    artifactLocation: { uri: file.split('/').map(encodeURIComponent).join('/'), uriBaseId: ROOT },
    region: { startLine: line ?? 1, startColumn: column },
  };
  return {
    ruleId: code,
    ruleIndex,
    level: levelOf(severity),
    // In a SARIF message, `[text](target)` is a link and `{0}` a placeholder.
    message: {
      text: messageWithHint(finding)
        .replace(/\[([^\]]*)\](?=\()/g, '\\[$1\\]')
        .replace(/\{\d+\}/g, '{$&}'),
    },
    locations: [{ physicalLocation }],
  };
}
