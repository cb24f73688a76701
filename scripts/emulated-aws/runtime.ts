// The process of one instance of a function: loads the handler, and runs one invocation at a time.
import { pathToFileURL } from 'node:url';

export interface Invocation {
  readonly event: string;
  readonly requestId: string;
  readonly deadline: number;
}

export type Report = { readonly variable: string } | { readonly reply: string } | { readonly error: string };

const [file, exported, invokedFunctionArn] = process.argv.slice(2);
const report = (message: Report) => process.send?.(message);
const context = {
  invokedFunctionArn,
  functionName: process.env.AWS_LAMBDA_FUNCTION_NAME,
  functionVersion: '$LATEST',
  memoryLimitInMB: process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE,
};

const reported = new Set<string>();
process.env = new Proxy(process.env, {
  get(variables, name) {
    if (typeof name === 'string' && name.startsWith('EPP_') && !reported.has(name)) {
      reported.add(name);
      report({ variable: name });
    }
    return Reflect.get(variables, name);
  },
});

process.on('disconnect', () => process.exit());
process.on('message', async ({ event, requestId, deadline }: Invocation) => {
  try {
    const handler = (await import(pathToFileURL(file).href))[exported];
    const getRemainingTimeInMillis = () => deadline - Date.now();
    const reply = await handler(JSON.parse(event), { ...context, awsRequestId: requestId, getRemainingTimeInMillis });
    report({ reply: JSON.stringify(reply ?? null) });
  } catch (error) {
    // Lambda logs what a handler throws, with its properties.
    console.error('Invoke Error', error);
    report({ error: String(error) });
  }
});
