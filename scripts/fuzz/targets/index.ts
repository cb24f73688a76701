import type { Target } from '../target.ts';
import { data } from './data.ts';
import { formats } from './formats.ts';
import { functions } from './functions.ts';
import { lexer, parser } from './syntax.ts';

export const TARGETS: Readonly<Record<string, Target>> = { lexer, parser, json: data, formats, functions };
