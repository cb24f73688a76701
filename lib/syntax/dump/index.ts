import type { Template } from '../ast.ts';
import { layOut } from './layout.ts';
import { writePn } from './pn.ts';
import { templateToOld } from './to-old.ts';
import { templateToPn } from './to-pn.ts';

export type DumpFormat = 'old' | 'pn' | 'json';

/** The tree as `puppet epp dump` writes it. The old format has one layout, and it alone ends with a newline. */
export function dumpTemplate(template: Template, format: DumpFormat, pretty: boolean): string {
  if (format === 'old') return `${layOut(templateToOld(template))}\n`;
  return writePn(templateToPn(template), format, pretty);
}
