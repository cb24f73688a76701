import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createApp } from '../../lib/service/app.ts';
import { ROUTES } from '../../lib/service/routes/index.ts';

const page = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');
const document = await (await createApp({}).request('/v1/openapi.json')).json();

test('docs/openapi.json is what the service gives (docs/contributing.md says how to update it)', () => {
  expect(JSON.parse(page('openapi.json'))).toEqual(document);
});

test('every reference leads somewhere', () => {
  const references = [...JSON.stringify(document).matchAll(/"\$ref":"#\/?([^"]*)"/g)].map(([, path]) => path);
  expect(references).toContain('components/schemas/Diagnostic');
  expect(references.filter((path) => !path.split('/').reduce((part, key) => part?.[key], document))).toEqual([]);
});

test.each(ROUTES)('$method $path checks its path, has its own name, and is in the manual', (route) => {
  const { parameters } = document.paths[route.path][route.method.toLowerCase()];
  const checked = parameters.filter((parameter) => parameter.in === 'path' && parameter.required);
  expect(checked.map(({ name }) => `{${name}}`)).toEqual(route.path.match(/\{\w+\}/g) ?? []);
  expect(ROUTES.filter(({ name }) => name === route.name)).toHaveLength(1);
  expect(page('api.md').replace(/ +/g, ' ')).toContain(`| \`${route.method} ${route.path}\` | \`${route.access}\` |`);
});

test('a caller that submits facts can do nothing else', () => {
  expect(ROUTES.filter(({ access }) => access === 'submit-facts').map(({ name }) => name)).toEqual(['putFacts']);
});
