import { serve } from '@syncraft/pool';

serve(() => import('./tasks.js'));
