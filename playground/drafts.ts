import type { EditorState } from '@codemirror/state';
import type { Place } from './place.ts';

/** What a template opens with. */
export interface Original {
  readonly source: string;
  readonly values: string;
  readonly classes: readonly string[];
  readonly moduleClasses: readonly string[];
}

/** One template's source, values and classes, with their undo history. */
export interface Draft {
  readonly environment: string;
  readonly name: string;
  original: Original;
  /** What is on disk now, where that changed under an edit and the user has not yet chosen between them. */
  newer?: Original;
  /** Where it was last open. */
  place?: Place;
  source: EditorState;
  values: EditorState;
  classes: string;
}

export const SCRATCH = { name: '', label: 'Scratch template' };
export const SCRATCH_ORIGINAL: Original = {
  source: '<%- | String $name | -%>\nHello, <%= $name %>!\n',
  values: "{\n  'name' => 'world',\n}",
  classes: [],
  moduleClasses: [],
};
/** Stands for a template that is no longer on disk. */
export const GONE: Original = { source: '', values: '{}', classes: [], moduleClasses: [] };

/** The scratch template belongs to no environment. */
export function keyOf(environment: string, name: string): string {
  return name === SCRATCH.name ? name : `${environment}/${name}`;
}

export function isEdited({ original, newer, source }: Draft): boolean {
  return newer !== undefined || source.doc.toString() !== original.source;
}

export function hasOwnValues({ original, values }: Draft): boolean {
  return values.doc.toString() !== original.values;
}

export function hasOwnClasses({ original, classes }: Draft): boolean {
  return classes !== original.classes.join(', ');
}
