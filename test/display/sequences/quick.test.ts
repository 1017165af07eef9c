import { it } from 'vitest';
import { runSequences } from './sequences.js';

it('survives 300 random sequences', () => runSequences({ seed: 20261221, numRuns: 300 }));
