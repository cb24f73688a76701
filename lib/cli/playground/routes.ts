import { randomUUID } from 'node:crypto';
import type { Hono } from 'hono';
import { problem } from '../../service/problems.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import type { Site } from '../flags/site-flags.ts';
import { assetText } from './assets.ts';
import { sampleValues } from './samples/sample-values.ts';
import { environmentsOf, openTemplate } from './site.ts';

const MEDIA_TYPES = { 'main.js': 'text/javascript', 'style.css': 'text/css' };

/** The page and what it needs beyond the API. Only `epp serve` has these, and they are no part of its contract. */
export function addPlayground(app: Hono, site: Site): void {
  app.get('/', async (context) => {
    const nonce = randomUUID();
    const page = (await assetText('index.html')).replace('STYLE_NONCE', nonce);
    return context.html(page, 200, { 'content-security-policy': policyWith(nonce) });
  });
  for (const [name, type] of Object.entries(MEDIA_TYPES)) {
    const headers = { 'content-type': `${type}; charset=utf-8`, 'x-content-type-options': 'nosniff' };
    app.get(`/playground/${name}`, async (context) => context.body(await assetText(name), 200, headers));
  }
  app.get('/playground/environments', (context) => context.json({ environments: environmentsOf(site) }));
  app.get('/playground/template', (context) => {
    const { environment = site.environment, name = '' } = context.req.query();
    try {
      const template = openTemplate(site, environment, name);
      if (!template) return problem(404, 'unknown-template', `There is no template '${name}'`);
      return context.json({ ...template, values: sampleValues(site, environment, template.source) });
    } catch (error) {
      // A file that can't be read is for the page to show, and no fault of the server.
      if (!(error instanceof EppError)) throw error;
      return problem(error.code === 'unknown-environment' ? 404 : 422, error.code, error.message, error.hint);
    }
  });
}

/** The editor makes its own style sheet, hence the nonce, and draws its marks with data: images. */
function policyWith(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
