// One of two files, so that two workers share the 100,000.
import { it } from 'vitest';
import { runSequences } from './sequences.js';

it('survives 50,000 random sequences', () => runSequences({ seed: 1, numRuns: 50_000 }));
