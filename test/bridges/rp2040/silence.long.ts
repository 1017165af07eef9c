import { describe, it } from 'vitest';
import { expectSafeAfterSilence } from './silence.js';

describe.each(['rp2040', 'rp2350'])('an %s', (chip) => {
  it.each(['gdew0154i9fc', 'gdem0266t90'])(
    'leaves a %s safe when the host falls silent in or after any frame of a refresh',
    (id) => expectSafeAfterSilence(id, { chip }),
  );
});
