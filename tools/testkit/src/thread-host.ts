import { type MessagePort, parentPort, workerData } from 'node:worker_threads';

export interface Request {
  id: number;
  name: string;
  args: unknown[];
}

export interface Reply {
  id: number;
  value?: unknown;
  error?: Pick<Error, 'name' | 'message' | 'stack'> & { code?: unknown };
}

const port = parentPort as MessagePort;
const functions = await import(workerData);

port.on('message', async ({ id, name, args }: Request) => {
  try {
    port.postMessage({ id, value: await functions[name](...args) } satisfies Reply);
  } catch (thrown) {
    // Structured clone would drop `name` and `code`.
    const { name, message, stack, code } = Object(thrown);
    port.postMessage({ id, error: { name, message, stack, code } } satisfies Reply);
  }
});
port.postMessage('ready');
