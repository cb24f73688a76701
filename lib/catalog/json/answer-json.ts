// The `resources` and `files` of the answer to a compile, as values for `writeJson`.
import { Hash } from '../../values/hash.ts';
import type { CatalogResource } from '../compiled-catalog.ts';
import { bytesOf } from '../files/body.ts';
import type { ManagedFile } from '../files/managed-files.ts';
import { parametersJson, placeJson } from './parameters.ts';

export function resourceJson(resource: CatalogResource): Hash {
  const { type, title, exported, sensitiveParameters, tags } = resource;
  const json = new Hash(
    ['type', 'title', 'exported', 'parameters', 'sensitive_parameters', 'tags'],
    // Puppet leaves `exported` unset on a resource that a function made.
    [
      type,
      title,
      resource.isCreated && !exported ? null : exported,
      parametersJson(resource),
      sensitiveParameters,
      tags,
    ],
  );
  const place = placeJson(resource);
  for (const key in place) json.set(key, place[key]);
  return json;
}

export function fileJson(file: ManagedFile): Hash {
  const withBody = (form: string, body: string): Hash =>
    new Hash(['path', 'resource', 'sensitive', form], [file.path, file.resource.reference, file.sensitive, body]);
  if ('unknown' in file) return withBody('unknown', file.unknown);
  if ('content' in file) return withBody('content', file.content);
  return withBody('base64', bytesOf(file).toString('base64'));
}
