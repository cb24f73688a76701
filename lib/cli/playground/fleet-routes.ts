import { randomUUID } from 'node:crypto';
import type { Hono } from 'hono';
import { stream } from 'hono/streaming';
import { LRUCache } from 'lru-cache';
import { diagnose } from '../../engine/failure.ts';
import { problem } from '../../service/problems.ts';
import { compareFleet, type Pass } from './fleet-step.ts';
import { decoded, fleetRequest } from './requests.ts';
import type { Stamps } from './stamps.ts';

/** One line of the reply. The last has the report's address, or the failure. */
export type FleetNews =
  | { readonly done: number; readonly total: number }
  | { readonly report: string; readonly stamps: Stamps }
  | { readonly failure: string };

const KEPT_REPORTS = 4;

/** A report has its own address, since its script would not run under the playground's policy. It holds no secret. */
export function addFleetRoutes(app: Hono, pass: Pass): void {
  const reports = new LRUCache<string, Buffer>({ max: KEPT_REPORTS });
  app.post('/playground/fleet', async (context) => {
    const request = await decoded(fleetRequest, context.req.raw);
    context.header('content-type', 'application/x-ndjson');
    return stream(context, async (lines) => {
      const tell = (news: FleetNews) => lines.writeln(JSON.stringify(news));
      const left = new AbortController();
      lines.onAbort(() => left.abort());
      try {
        const onProgress = (done: number, total: number) => void tell({ done, total });
        const { page, stamps } = await compareFleet({ ...request, signal: left.signal, onProgress }, pass);
        const id = randomUUID();
        reports.set(id, page);
        await tell({ report: `/playground/reports/${id}`, stamps });
      } catch (error) {
        left.abort();
        await tell({ failure: diagnose(error).message });
      }
    });
  });
  app.get('/playground/reports/:id', ({ req }) => {
    const page = reports.get(req.param('id'));
    if (!page) return problem(404, 'unknown-route', 'This report is no longer kept', 'Compare the fleet again.');
    const headers = { 'content-type': 'text/html; charset=utf-8', 'content-security-policy': "frame-ancestors 'self'" };
    return new Response(new Uint8Array(page), { headers });
  });
}
