// Puts a node's file into words. Nothing here says "unchanged" of what could not be compared.
import type { NodeView } from '../lib/cli/playground/node-view.ts';
import type { Result } from './output.ts';

export function resultOf(view: NodeView, name: string, hasEdits: boolean): Result {
  const { ok, file } = view;
  const changes = { summary: summaryOf(view, hasEdits), diff: file?.diff };
  const { content: output, base64, sensitive = false } = file ?? {};
  return {
    name,
    output,
    base64,
    sensitive,
    absence: absenceOf(view, name),
    changes,
    status: ok ? '' : 'The compile failed',
  };
}

function absenceOf({ ok, file }: NodeView, name: string): string {
  if (!ok) return 'There is no file, since the compile failed.';
  if (!file) return `This node has no file ${name}.`;
  if (file.unknown !== undefined) return `Its bytes can't be known: ${file.unknown}.`;
  return file.base64 === undefined
    ? 'With the edits, this node no longer has the file.'
    : 'It is not text. Download it to see it.';
}

function summaryOf({ ok, savedOk, file }: NodeView, hasEdits: boolean): string {
  if (!hasEdits) return 'Nothing is edited yet';
  if (!ok || !file) return 'Not compared';
  if (!savedOk) return 'Not compared, since the saved code does not compile';
  if (file.isChanged) return 'Against the saved code';
  if (file.unknown !== undefined) return "Not compared, since its bytes can't be known";
  return file.hasStandIn
    ? 'Same as the saved code gives, with made-up encrypted values'
    : 'Same as the saved code gives';
}
