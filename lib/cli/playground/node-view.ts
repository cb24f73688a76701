// A node's files with the saved code and with the edits, as the page shows them.
import { bytesOf } from '../../catalog/files/body.ts';
import type { ManagedFile } from '../../catalog/files/managed-files.ts';
import type { Engine } from '../../engine/engine.ts';
import { CompileRecorder } from '../../engine/explain/compile-recorder.ts';
import type { Explanation } from '../../engine/explain/recorder.ts';
import type { CompileAnswer, CompileRequest } from '../../engine/request.ts';
import { fileChange } from '../../fleet/site/file-changes.ts';
import { isKeptFromDiffs, NodeState, REDACTED } from '../../fleet/site/node-state.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import { budget } from '../../values/budget.ts';
import { withFixedChance } from '../../values/chance.ts';
import { compareStrings } from '../../values/characters.ts';
import { EMPTY_HASH } from '../../values/hash.ts';
import type { EditedCode } from './edited-code.ts';
import { type UsedTemplate, usedTemplates } from './template-calls.ts';

export interface ListedFile {
  /** Its path, unless that is a secret. Where two would be the same, the later has a number. */
  readonly name: string;
  readonly sensitive: boolean;
  /** Why its bytes can't be known. */
  readonly unknown?: string;
  readonly isChanged: boolean;
}

export interface OpenedFile extends ListedFile {
  /** Both are absent if the bytes are unknown, or if the edits fail the compile or remove the file. */
  readonly content?: string;
  readonly base64?: string;
  readonly hasStandIn?: true;
  /** Against the saved code, where both compile and differ. It is as secret as the content. */
  readonly diff?: string;
  readonly templates: readonly UsedTemplate[];
  readonly explanation: Explanation;
}

export interface NodeView {
  /** Whether the node compiles with the edits. If only the saved code does, the files are that code's. */
  readonly ok: boolean;
  readonly savedOk: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly files: readonly ListedFile[];
  readonly file?: OpenedFile;
}

/** One file of one compile. */
interface Version {
  readonly file: ManagedFile;
  readonly answer: CompileAnswer;
  readonly state: NodeState;
  readonly recorder: CompileRecorder;
}

interface Compiled {
  readonly answer: CompileAnswer;
  readonly files: ReadonlyMap<string, Version>;
}

/** Without edits, the two engines are the same one. */
export function viewNode(
  engines: { readonly saved: Engine; readonly edited: Engine },
  code: EditedCode,
  request: CompileRequest,
  wanted: string | undefined,
): NodeView {
  const now = Date.now();
  const saved = compile(engines.saved, request, now);
  const edited = engines.edited === engines.saved ? saved : compile(engines.edited, request, now);
  const isComparable = saved !== edited && saved.answer.ok && edited.answer.ok;
  return budget.run(engines.saved.limits, () => {
    let file: OpenedFile | undefined;
    const names = [...new Set([...edited.files.keys(), ...saved.files.keys()])].sort(compareStrings);
    const files = names.map((name): ListedFile => {
      const [before, after] = [saved.files.get(name), edited.files.get(name)];
      const versions = [after, before].filter((version) => version !== undefined);
      const diff = isComparable ? fileChange(comparable(before), comparable(after))?.hunks : undefined;
      const sensitive = versions.some(isSecret);
      const listed = { name, sensitive, unknown: whyUnknown(versions[0]), isChanged: diff !== undefined };
      if (name === wanted) {
        file = { ...listed, ...(after && bodyOf(after.file)), diff, ...originsOf(versions, code, sensitive) };
      }
      return listed;
    });
    const diagnostics = edited.answer.diagnostics.map((diagnostic) => code.placed(diagnostic));
    return { ok: edited.answer.ok, savedOk: saved.answer.ok, diagnostics, files, file };
  });
}

/** Both compiles have the same clock and randomness, so that only the edits make a difference. */
function compile(engine: Engine, request: CompileRequest, now: number): Compiled {
  const recorder = new CompileRecorder(request.facts ?? EMPTY_HASH);
  const { result: answer } = withFixedChance({ now, seed: `${now}` }, () => engine.compile({ ...request, recorder }));
  const files = new Map<string, Version>();
  if (!answer.files) return { answer, files };
  const state = budget.run(engine.limits, () => new NodeState(answer));
  for (const file of answer.files) {
    const path = state.pathOf(file);
    let name = path;
    for (let number = 2; files.has(name); number++) name = `${path} (${number})`;
    files.set(name, { file, answer, state, recorder });
  }
  return { answer, files };
}

function isSecret({ file, state }: Version): boolean {
  const hasSecretPart = file.parts.some((part) => state.isSecret(part, 'content'));
  return file.sensitive || hasSecretPart || isKeptFromDiffs(file.resource);
}

/** The reason may name a fragment. */
function whyUnknown({ file, state }: Version): string | undefined {
  if (!('unknown' in file)) return undefined;
  return file.parts.some((part) => state.isSecret(part, 'title')) ? REDACTED : file.unknown;
}

/** Of a concat file that can't be known, the fragments that can. The page hides a secret's diff itself. */
function comparable(version: Version | undefined): Parameters<typeof fileChange>[0] {
  if (!version) return undefined;
  const { file, state } = version;
  const known = 'unknown' in file ? state.files.get(file.path) : undefined;
  return { ...(known?.isPartial ? known : file), sensitive: false, resource: undefined };
}

function bodyOf(file: ManagedFile): Pick<OpenedFile, 'content' | 'base64' | 'hasStandIn'> {
  if ('unknown' in file) return {};
  const body = 'content' in file ? { content: file.content } : { base64: bytesOf(file).toString('base64') };
  return { ...body, hasStandIn: file.hasStandIn };
}

/** A template that an edit has emptied leaves no trace in the file, so those of the saved code are listed too. */
function originsOf(
  versions: readonly Version[],
  code: EditedCode,
  isSecretFile: boolean,
): Pick<OpenedFile, 'templates' | 'explanation'> {
  const templates = new Map<string, UsedTemplate>();
  for (const { file, answer } of new Set(versions.toReversed())) {
    const uses = answer.provenance?.templatesOf(file) ?? [];
    for (const used of usedTemplates(uses, code, answer.secrets, isSecretFile)) templates.set(used.name, used);
  }
  const [{ file, recorder }] = versions;
  return {
    templates: [...templates.values()],
    explanation: code.explained(recorder.explain([file.resource, ...file.parts])),
  };
}
