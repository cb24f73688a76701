import { randomUUID } from 'node:crypto';
import type { Hono } from 'hono';
import type { Site } from '../flags/site-flags.ts';
import { assetText } from './assets.ts';
import { addFleetRoutes } from './fleet-routes.ts';
import type { Pass } from './fleet-step.ts';
import { environmentsOf } from './site.ts';

const MEDIA_TYPES = { 'main.js': 'text/javascript', 'style.css': 'text/css' };

/** The page and what it needs beyond the API. Only `epp serve` has these, and they are no part of its contract. */
export function addPlayground(app: Hono, site: Site, pass: Pass): void {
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
  // These read or evaluate code, so a worker answers them.
  app.on('GET', ['/playground/stamps', '/playground/template'], ({ req }) => pass(req.raw));
  app.on('POST', ['/playground/render', '/playground/node'], ({ req }) => pass(req.raw));
  addFleetRoutes(app, pass);
}

/** The editor makes its own style sheet, hence the nonce, and draws its marks with data: images. */
function policyWith(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "connect-src 'self'",
    "frame-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
