import { inspect } from 'node:util';
import type { Command, Reply } from './protocol.js';
import { Session, WrongOutcome } from './session.js';

const session = new Session(JSON.parse(process.argv[2]));

process.on('message', async (command: Command) => {
  let reply: Reply;
  try {
    reply = { value: await session[command]() };
  } catch (error) {
    reply = { error: error instanceof WrongOutcome ? error.message : inspect(error) };
  }
  process.send?.(reply);
});
process.on('disconnect', () => process.exit());
