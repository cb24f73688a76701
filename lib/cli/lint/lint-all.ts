import { relative, sep } from 'node:path';
import { faultInCodes } from '../../lint/config.ts';
import { type Arguments, misuse } from '../flags/command.ts';
import type { Outcome } from './outcome.ts';
import { projectSettings } from './projects.ts';
import { templatesNamed } from './templates.ts';
import { Workspace } from './workspace.ts';

export function lintAll(args: Arguments): Outcome {
  const disabled = args.all('disable').flatMap((codes) => codes.split(',').map((code) => code.trim()));
  const fault = faultInCodes(disabled);
  if (fault) misuse(fault.message, fault.hint);

  const workspace = new Workspace(args);
  const treatmentOf = projectSettings(workspace.disk);
  const paths = templatesNamed(
    args.positionals.length > 0 ? args.positionals : ['.'],
    workspace,
    args.switch('allow-empty'),
  );
  const wanted = paths.map((path) => ({ path, ...treatmentOf(path) })).filter(({ ignored }) => !ignored);
  const findings = wanted.flatMap((template) =>
    workspace
      .lint(template.path, [...disabled, ...template.disabled])
      .map((found) => ({ ...found, file: relative('.', found.file ?? template.path).replaceAll(sep, '/') })),
  );
  return {
    templates: wanted.length,
    ignored: paths.length - wanted.length,
    findings,
    paths: wanted.map(({ path }) => path),
  };
}
