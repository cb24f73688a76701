// Renders ERB without Ruby, where it keeps to a small part of the language. It gives Ruby's very bytes, or declines.

import { LRUCache } from 'lru-cache';
import { type Code, compile } from './compile.ts';
import { Declined, decline, orDeclined } from './decline.ts';
import { parse } from './parser.ts';
import { Run, type Variables } from './run.ts';
import { scan } from './scanner.ts';

/** In characters. Parsing can't be interrupted, and Ruby can. */
const LONGEST = 1_000_000;
const HALF_CHARACTER = /\p{Surrogate}/u;

type Program = { readonly code: Code; readonly slotCount: number } | Declined;

/** By text, so that inline templates, and both sides of a diff, are parsed once. */
const programs = new LRUCache<string, Program>({ maxSize: 4 * LONGEST });

/** If it declines, nothing has happened but that variables were read. */
export function renderDirectly(text: string, variables: Variables): string | Declined {
  const program = programOf(text);
  if (program instanceof Declined) return program;
  return orDeclined(() => {
    const run = new Run(variables, program.slotCount);
    program.code(run);
    return HALF_CHARACTER.test(run.output) ? decline('half a character') : run.output;
  });
}

function programOf(text: string): Program {
  if (text.length > LONGEST) return new Declined('a long template');
  let program = programs.get(text);
  if (!program) {
    program = orDeclined(() => {
      const { body, slotCount } = parse(scan(text));
      return { code: compile(body), slotCount };
    });
    programs.set(text, program, { size: text.length + 100 });
  }
  return program;
}
