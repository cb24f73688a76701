import { floatToText } from '../float-text.ts';
import { Output } from './output.ts';

/** Puppet Extended S-Expression Notation. A `bigint` is an Integer and a `number` is a Float. */
export type Pn = null | boolean | bigint | number | string | readonly Pn[] | PnCall | PnMap;

export interface PnCall {
  readonly name: string;
  readonly operands: readonly Pn[];
}

/** Pairs, since a key may repeat. */
export interface PnMap {
  readonly entries: readonly (readonly [string, Pn])[];
}

export function call(name: string, operands: readonly Pn[] = []): PnCall {
  return { name, operands };
}

/** Leaves out the fields that are undefined. */
export function map(fields: Record<string, Pn | undefined>): PnMap {
  return { entries: Object.entries(fields).filter((entry): entry is [string, Pn] => entry[1] !== undefined) };
}

const ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '"': '\\"', '\\': '\\\\' };

function quote(text: string): string {
  const escaped = text.replace(
    /["\\]|[^ -\uffff]/g,
    (character) => ESCAPES[character] ?? `\\o${character.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  return `"${escaped}"`;
}

/** `margin` is what starts a line at the current depth, or '' to stay on one line. */
function deeper(margin: string): string {
  return margin && `${margin}  `;
}

function scalarText(value: boolean | bigint | number): string {
  return typeof value === 'number' ? floatToText(value) : String(value);
}

function isList(pn: Pn): pn is readonly Pn[] {
  return Array.isArray(pn);
}

/** Iterators would double each level's stack frame, and a long `elsif` chain is thousands of levels deep. */
function writeText(output: Output, pn: Pn, margin: string): void {
  const inner = deeper(margin);
  const gap = inner || ' ';
  if (pn === null) output.add('nil');
  else if (typeof pn === 'string') output.add(quote(pn));
  else if (typeof pn !== 'object') output.add(scalarText(pn));
  else if (isList(pn)) {
    output.add('[');
    for (let index = 0; index < pn.length; index++) {
      output.add(index === 0 ? inner : gap);
      writeText(output, pn[index], inner);
    }
    output.add(']');
  } else if ('name' in pn) {
    output.add(`(${pn.name}`);
    for (let index = 0; index < pn.operands.length; index++) {
      output.add(gap);
      writeText(output, pn.operands[index], inner);
    }
    output.add(')');
  } else {
    output.add('{');
    for (let index = 0; index < pn.entries.length; index++) {
      output.add(`${index === 0 ? inner : gap}:${pn.entries[index][0]} `);
      writeText(output, pn.entries[index][1], inner);
    }
    output.add('}');
  }
}

function writeJson(output: Output, pn: Pn, margin: string): void {
  const inner = deeper(margin);
  if (pn === null || typeof pn === 'string') output.add(JSON.stringify(pn));
  else if (typeof pn !== 'object') output.add(scalarText(pn));
  else if (isList(pn)) {
    // Ruby's pretty JSON leaves a blank line in an empty array.
    output.add(margin && pn.length === 0 ? '[\n' : '[');
    for (let index = 0; index < pn.length; index++) {
      output.add(index === 0 ? inner : `,${inner}`);
      writeJson(output, pn[index], inner);
    }
    output.add(`${margin}]`);
  } else {
    output.add(`{${inner}"${'name' in pn ? '^' : '#'}":${margin && ' '}`);
    writeJson(output, 'name' in pn ? [pn.name, ...pn.operands] : pn.entries.flat(), inner);
    output.add(`${margin}}`);
  }
}

export function writePn(pn: Pn, format: 'pn' | 'json', pretty: boolean): string {
  const output = new Output();
  (format === 'pn' ? writeText : writeJson)(output, pn, pretty ? '\n' : '');
  return output.text;
}
