import { serve } from '@syncraft/pool';

serve(() => import('./painter.js'));
