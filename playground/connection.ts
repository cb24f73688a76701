const RETRY_MS = 1000;

const listeners: (() => void)[] = [];
let isDown = false;

/** Hears that the server answers again, after a request that it did not answer. */
export function onReconnect(listener: () => void): void {
  listeners.push(listener);
}

export function send(url: string, options: RequestInit): Promise<Response> {
  return fetch(url, options).catch((cause) => {
    if (!options.signal?.aborted) awaitServer();
    throw new Error('The server did not answer. Is epp serve still running? Your edits are still here.', { cause });
  });
}

async function awaitServer(): Promise<void> {
  if (isDown) return;
  isDown = true;
  while (isDown) {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    const response = await fetch('/playground/environments').catch(() => undefined);
    isDown = !response?.ok;
  }
  for (const listener of listeners) listener();
}
