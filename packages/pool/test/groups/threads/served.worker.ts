import { serve } from '@syncraft/pool';

serve(() => import('./thread-tasks.js'));
