import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import manifest from '../../../package.json' with { type: 'json' };
import type { Rule } from '../../lint/rule.ts';
import { RULES } from '../../lint/rules.ts';
import type { Severity } from '../../syntax/diagnostic.ts';
import { type Finding, isTrouble, messageWithHint } from './outcome.ts';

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
        invocations: [{ executionSuccessful: !findings.some(isTrouble) }],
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
  const help = (text: string, block: (source: string) => string) =>
    `${text}\n\nWrong:\n\n${block(wrong.trimEnd())}\n\nRight:\n\n${block(right.trimEnd())}`;
  const plain = summary.replaceAll('`', '');
  // The first full stop that is outside code ends the first sentence.
  const sentence = /^(?:`[^`]*`|[^`])*?\.(?= |$)/.exec(summary)?.[0] ?? summary;
  return {
    id: code,
    shortDescription: { text: plainText(sentence.replaceAll('`', '')) },
    fullDescription: { text: plainText(plain) },
    help: {
      text: plainText(help(plain, (source) => source)),
      markdown: withLiteralBraces(help(summary, (source) => source.replace(/^/gm, '    '))),
    },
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
    artifactLocation: artifactAt(file),
    region: { startLine: line ?? 1, startColumn: column },
  };
  return {
    ruleId: code,
    ruleIndex,
    level: levelOf(severity),
    message: { text: plainText(messageWithHint(finding)) },
    locations: [{ physicalLocation }],
  };
}

/** A file outside the root has no path below it, and so gets an absolute URI. */
function artifactAt(file: string): object {
  if (file.startsWith('../') || isAbsolute(file)) return { uri: pathToFileURL(file).href };
  return { uri: file.split('/').map(encodeURIComponent).join('/'), uriBaseId: ROOT };
}

/** In every message string a single brace belongs to a placeholder (section 3.11.5). */
function withLiteralBraces(text: string): string {
  return text.replace(/[{}]/g, '$&$&');
}

/** `[text](target)` is a link even in plain text (section 3.11.6). Brackets that can't be part of one stay as they are. */
function plainText(text: string): string {
  const end = text.lastIndexOf('](') + 1;
  return withLiteralBraces(text.slice(0, end).replace(/[\\[\]]/g, '\\$&') + text.slice(end));
}
