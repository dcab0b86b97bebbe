// What each thread of a ThreadGroup runs. It must stay a file of its own, under this name.
import { importModule } from './groups/threads/worker/load-tasks.js';
import { serveModule } from './groups/threads/worker/serve.js';

serveModule((url) => importModule(url as string));
