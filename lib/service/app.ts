import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { TrieRouter } from 'hono/router/trie-router';
import { fail } from '../syntax/diagnostic.ts';
import { MAX_BODY_BYTES } from './body.ts';
import { problem, problemFor } from './problems.ts';
import { ROUTES } from './routes/index.ts';
import { type Route, routeKey, type Service } from './routes/route.ts';

export interface AppOptions extends Service {
  /** Hears of each failure that is not the caller's, since the reply gives no details. */
  readonly onFault: (error: Error, requestId?: string) => void;
}

/** The second argument of the app's `fetch`. */
export interface Admission {
  readonly requestId?: string;
  /** The route that a gateway let the caller use. No other is run, however the path reads once it is normalized. */
  readonly authorizedRoute?: string;
}

/** The HTTP API, the same under Lambda and `epp serve`. */
export function createApp(options: AppOptions): Hono {
  // The default router first compiles all the routes into one pattern, which a cold start would wait for.
  const app = new Hono({ router: new TrieRouter() });
  app.use(async (context, next) => {
    await next();
    context.res.headers.set('cache-control', 'no-store');
  });
  app.use(
    bodyLimit({
      maxSize: MAX_BODY_BYTES,
      onError: () => fail('body-too-large', `A request's body holds at most ${MAX_BODY_BYTES} bytes`),
    }),
  );
  for (const route of ROUTES) {
    app.on(route.method, patternOf(route.path), async (context) =>
      admits(admissionOf(context), route)
        ? route.answer(context, options)
        : problem(403, 'wrong-route', 'The path leads to another route than the one that was authorized'),
    );
  }
  for (const path of new Set(ROUTES.map((route) => route.path))) app.all(patternOf(path), () => wrongMethod(path));
  app.notFound(({ req }) => problem(404, 'unknown-route', `There is no route ${req.method} ${req.path}`));
  app.onError((error, context) => {
    const response = problemFor(error);
    if (response.status >= 500) options.onFault(error, admissionOf(context).requestId);
    return response;
  });
  return app;
}

function patternOf(path: string): string {
  return path.replace(/\{(\w+)\}/g, ':$1');
}

function admissionOf(context: Context): Admission {
  return context.env ?? {};
}

function admits({ authorizedRoute }: Admission, route: Route): boolean {
  return authorizedRoute === undefined || authorizedRoute === routeKey(route);
}

function wrongMethod(path: string): Response {
  const allowed = ROUTES.flatMap((route) => (route.path === path ? route.method : [])).join(', ');
  const response = problem(405, 'wrong-method', `This route takes ${allowed}`);
  response.headers.set('allow', allowed);
  return response;
}
