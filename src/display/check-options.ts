import { checkedFields, hasMethods } from '../core/arguments.js';
import type { Bridge } from '../core/bridge.js';
import { EpaperError } from '../core/errors.js';
import type { DisplayOptions } from './options.js';

function refuse(message: string): never {
  throw new EpaperError('bad-argument', message);
}

export function assertBridge(bridge: Bridge): void {
  const isWhole = ({ info, closed }: Partial<Bridge>) => info && hasMethods(closed, 'then');
  if (hasMethods(bridge, 'run', 'close') && isWhole(bridge)) return;
  refuse('A Display needs a bridge. Pass it the result of `await requestBridge()`.');
}

export function checkedOptions(given: DisplayOptions): DisplayOptions {
  const options = checkedFields('options', given, {
    spiHz: 'number',
    threeWire: 'boolean',
    busyWired: 'boolean',
    fullRefreshAfter: 'number',
    dailyRefresh: 'boolean',
    onDailyRefreshError: 'function',
    settings: 'object',
    storage: 'object',
  });
  if (!((options.fullRefreshAfter ?? 0) >= 0)) {
    refuse('fullRefreshAfter counts partial refreshes. Give a number from 0 up.');
  }
  if (options.storage && !hasMethods(options.storage, 'getItem', 'setItem')) {
    refuse('options.storage lacks getItem or setItem. Pass something shaped like localStorage.');
  }
  return options;
}
