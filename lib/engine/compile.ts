import type { Catalog } from '../catalog/catalog.ts';
import { compileCatalog } from '../catalog/compilation.ts';
import { exposedParameters } from '../catalog/exposed-parameters.ts';
import { managedFiles } from '../catalog/files/managed-files.ts';
import { Provenance } from '../catalog/files/provenance.ts';
import type { Loader } from '../environment/loading/loader.ts';
import { Render, type Strictness } from '../runtime/render.ts';
import { TemplateLog } from '../runtime/template-use.ts';
import { TopScope } from '../runtime/top-scope.ts';
import { trustedData } from '../runtime/trusted.ts';
import type { Diagnostic } from '../syntax/diagnostic.ts';
import { exposure } from '../values/exposed-secrets.ts';
import { EMPTY_HASH, Hash } from '../values/hash.ts';
import { toText } from '../values/text.ts';
import type { CompileAnswer, CompileRequest } from './request.ts';

/** That of the reference, unless the request's `server_facts` say otherwise. */
const SERVER_VERSION = '8.28.1';

interface CompileSettings {
  readonly environment: string;
  readonly strictness: Strictness;
}

/** The part of an answer that only a compile which succeeds has. It runs within the request's budget. */
export function compileNode(
  request: CompileRequest,
  loader: Loader,
  { environment, strictness }: CompileSettings,
  diagnostics: Diagnostic[],
): Omit<CompileAnswer, 'ok' | 'diagnostics'> {
  const { facts = EMPTY_HASH, classes = [], recorder } = request;
  const trusted = trustedData(request.node ?? facts.get('clientcert'), request.trusted);
  const given = Hash.of({ serverversion: SERVER_VERSION }).merge(request.serverFacts ?? EMPTY_HASH);
  const serverFacts = given.merge(Hash.of({ environment }));
  const top = new TopScope(
    recorder?.facts ?? facts,
    environment,
    () => recorder?.trusted(trusted) ?? trusted,
    serverFacts,
  );
  for (const [name, value] of request.parameters?.entries() ?? []) top.preset(toText(name), value);
  const render = new Render(loader, top, strictness, diagnostics);
  render.observer = recorder;
  render.templates = new TemplateLog();
  const name = toText(trusted.get('certname') ?? null);
  const catalog = compileCatalog(render.catalog as Catalog, loader.mainManifest, { name, environment, classes });
  return {
    catalog,
    files: managedFiles(catalog, loader.files),
    exposedParameters: exposedParameters(catalog),
    secrets: exposure.secrets,
    modules: loader.files,
    provenance: new Provenance(catalog, render.templates.uses),
  };
}
