import type { Examined } from '../../../engine/engine.ts';
import { parseType } from '../../../runtime/literal-types.ts';
import { Environments } from '../../../stores/local/environments.ts';
import type { Parameter, Span } from '../../../syntax/ast.ts';
import { EppError } from '../../../syntax/diagnostic.ts';
import type { Site } from '../../flags/site-flags.ts';
import { sampleOf } from './type-sample.ts';

/** Samples are worked out on the thread that answers every request. */
const MILLISECONDS = 2000;
const LONGEST_TYPE = 400;

/**
 * Values for a template to start from: a sample that fits each required parameter, and the others in comments. Each
 * type that holds an alias is spelt out above its parameter. A template that does not parse gets none.
 */
export function sampleValues(site: Site, environment: string, source: string): string {
  const limits = { ...site.limits, milliseconds: MILLISECONDS };
  let lines: string[] = [];
  new Environments({ ...site, limits }).engine(environment).examine({ source }, (examined) => {
    lines = (examined.template.parameters ?? []).flatMap((parameter) => linesFor(parameter, examined));
    return [];
  });
  return lines.length === 0 ? '{}' : `{\n${lines.map((line) => `  ${line}\n`).join('')}}`;
}

function linesFor({ name, type: declared, default: usual }: Parameter, { template, loader }: Examined): string[] {
  const written = ({ start, end }: Span): string => template.source.shown(start, end);
  const preset = usual && `# '${name}' => ${oneLine(written(usual))},`;
  const typeText = declared ? written(declared) : 'Any';
  const unfilled = `# '${name}' => a value of the type ${oneLine(typeText)},`;
  try {
    const type = parseType(typeText, (each) => loader.type(each));
    const spelt = oneLine(type.toText());
    const shortened = spelt.length > LONGEST_TYPE ? `${spelt.slice(0, LONGEST_TYPE)}…` : spelt;
    const comment = spelt === oneLine(type.print()) ? [] : [`# ${shortened}`];
    const sample = preset ? undefined : sampleOf(type);
    return [...comment, sample ? `'${name}' => ${sample.text},` : (preset ?? unfilled)];
  } catch (error) {
    if (!(error instanceof EppError)) throw error;
    return [`# ${oneLine(error.message)}`, preset ?? unfilled];
  }
}

function oneLine(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ');
}
