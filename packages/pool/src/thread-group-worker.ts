// What each thread of a ThreadGroup runs. It must stay a file of its own, under this name.
import { serve } from './groups/threads/serve.js';

serve();
