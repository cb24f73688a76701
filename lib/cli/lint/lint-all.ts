import { relative, sep } from 'node:path';
import { MAY_CALL } from '../../lint/callers/callers.ts';
import { UNUSED_TEMPLATE, unusedFinding } from '../../lint/callers/unused-template.ts';
import { faultInCodes } from '../../lint/config.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import { Source } from '../../syntax/source.ts';
import { type Arguments, misuse } from '../flags/command.ts';
import { upwardFrom } from '../input/surroundings.ts';
import { textOf } from './code-files.ts';
import { OtherSide } from './other-side.ts';
import type { Finding, Outcome } from './outcome.ts';
import { projectSettings } from './projects.ts';
import { filesNamed, refuseEmpty } from './templates.ts';
import { Workspace } from './workspace.ts';

export function lintAll(args: Arguments): Outcome {
  const disabled = args.all('disable').flatMap((codes) => codes.split(',').map((code) => code.trim()));
  const fault = faultInCodes(disabled);
  if (fault) misuse(fault.message, fault.hint);

  const workspace = new Workspace(args);
  const treatmentOf = projectSettings(workspace.disk);
  const named = filesNamed(
    args.positionals.length > 0 ? args.positionals : ['.'],
    workspace,
    args.switch('allow-empty'),
  );
  const isKept = (path: string): boolean => !treatmentOf(path).ignored;
  const disabledIn = (path: string): string[] => [...disabled, ...treatmentOf(path).disabled];
  const [templates, erb, manifests] = [named.templates, named.erb, named.manifests].map((paths) =>
    paths.filter(isKept),
  );
  const findings: Finding[] = [];
  const add = (path: string, found: readonly Diagnostic[]): void => {
    for (const each of found) findings.push({ ...each, file: relative('.', each.file ?? path).replaceAll(sep, '/') });
  };
  const lintCalls = (path: string, isWanted?: (name: string) => boolean): void => {
    const text = Buffer.from(workspace.disk.read(path) ?? []).toString();
    if (MAY_CALL.test(text)) add(path, workspace.lintCalls(path, text, { disabled: disabledIn(path), isWanted }));
  };

  for (const path of templates) add(path, workspace.lint(path, disabledIn(path)));
  for (const path of manifests) lintCalls(path);

  const otherSide = new OtherSide(workspace, [...templates, ...erb]);
  const callers = [...otherSide.callers(new Set([...templates, ...manifests]))].filter(([path]) => isKept(path));
  for (const [path, isWanted] of callers) lintCalls(path, isWanted);
  const unused = otherSide.unused(
    ({ path, folder }) =>
      upwardFrom(folder).some((each) => named.folders.has(each)) && !disabledIn(path).includes(UNUSED_TEMPLATE.code),
  );
  for (const { path, name } of unused) add(path, unusedFinding(new Source(path, textOf(workspace.disk, path)), name));

  // A mistake in a call is worth more than the complaint that there is no EPP.
  const isEmpty =
    named.isOnlyFolders && named.templates.length === 0 && findings.every(({ severity }) => severity === 'notice');
  if (isEmpty && !args.switch('allow-empty')) refuseEmpty([...named.folders]);

  return {
    templates: templates.length,
    manifests: manifests.length + callers.filter(([path]) => path.endsWith('.pp')).length,
    ignored: named.templates.length - templates.length,
    findings,
    paths: [...templates, ...erb, ...manifests],
  };
}
