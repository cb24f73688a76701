// Turns what went wrong in the sandbox into errors that name the Ruby file and line.

import { pastLimit } from '../syntax/bounds.ts';
import { EppError } from '../syntax/diagnostic.ts';
import { type Place, Source } from '../syntax/source.ts';
import { budget } from '../values/budget.ts';
import { toText } from '../values/text.ts';
import type { List } from '../values/value.ts';
import type { Job, Sandbox } from './job.ts';
import { type Machine, MachineFault } from './machine/machine.ts';
import { wasm } from './machine/webassembly.ts';
import { pathInSandbox, type RubyEnvironment } from './ruby-files.ts';

export const INLINE_ERB = 'inline ERB template';

/** In pages of memory that are left. */
const NEARLY_FULL = 64;

function tooDeep({ subject }: Job): string {
  return `${subject} nests its calls too deeply: the limit 'stack' is fixed`;
}

function tooLarge({ subject }: Job): string {
  return pastLimit(`${subject} needs too much memory`, 'memory', budget.limits.memory);
}

/** For an exception that Ruby's code did not rescue. `Eppic::Failure` describes it. */
export function failureIn(
  [kind = null, message = null, path = null, line = null]: List,
  job: Job,
  sandbox: Sandbox,
): EppError {
  const place = placeAt(toText(path), Number(line), job, sandbox);
  const text = toText(message);
  const error = errorFor(toText(kind), text, job, sandbox.code);
  error.place = place;
  if (place) error.trace.push(job.call.place);
  return error;
}

function errorFor(kind: string, message: string, job: Job, code: RubyEnvironment): EppError {
  switch (kind) {
    case 'stack':
      return new EppError('limit', tooDeep(job));
    case 'memory':
      return new EppError('limit', tooLarge(job));
    case 'syntax':
      return new EppError('syntax', `${job.subject} is not valid Ruby: ${message}`);
    case 'missing':
      return refusalOf(message, job, code);
    case 'undefined':
      return new EppError('unknown-function', message);
    default:
      return new EppError('ruby-error', `${job.subject} failed: ${message}`);
  }
}

/** For what broke Ruby off. Our own errors pass through it unchanged. */
export function faultOf(error: unknown, job: Job, machine: Machine | undefined): unknown {
  if (error instanceof MachineFault) return new EppError('ruby-error', `${job.subject} ${error.message}`);
  if (error instanceof RangeError) return new EppError('limit', tooDeep(job));
  if (!machine || !(error instanceof wasm.RuntimeError)) return error;
  // Ruby traps when it has no memory even for an exception, or more stack than it can put aside.
  return new EppError('limit', machine.maximumPages - machine.pages < NEARLY_FULL ? tooLarge(job) : tooDeep(job));
}

export function refusalOf(what: string, { subject, functionName }: Job, code: RubyEnvironment): EppError {
  const hint =
    functionName === undefined
      ? 'Work the value out in a function, which an overlay can replace, or give it as a fact or in Hiera.'
      : code.howToReplace(functionName);
  return new EppError('unsupported', `${subject} can't run here, because it needs to ${what}`, { hint });
}

function placeAt(path: string, line: number, { inline, template }: Job, { files }: Sandbox): Place | undefined {
  if (template && path === pathInSandbox(template.name)) return startOfLine(template, line);
  const name = path === INLINE_ERB ? path : files.pathOutside(path);
  const entry = name === undefined || name === INLINE_ERB ? undefined : files.entryAt(name);
  const text = entry instanceof Uint8Array ? Buffer.from(entry).toString() : name === INLINE_ERB ? inline : undefined;
  return name === undefined || text === undefined ? undefined : startOfLine(new Source(name, text), line);
}

function startOfLine(source: Source, line: number): Place {
  const lines = source.text.split('\n');
  const before = lines.slice(0, Math.max(0, Math.min(line, lines.length) - 1));
  const start = before.reduce((length, each) => length + each.length + 1, 0);
  return { source, offset: start + Math.max(0, lines[before.length].search(/\S/)) };
}
