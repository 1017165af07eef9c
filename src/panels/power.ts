// Lines shared by every controller with an active-low BUSY.

export const POWER_ON = ['powerOn', 'wait 400ms'];
export const DEEP_SLEEP = 'deepSleep a5';
export const POWER_DOWN = ['powerOff', 'wait 250ms', DEEP_SLEEP];
export const RESOLUTION = 'resolution width16 height16';

// The colour chips take an argument to power off, and are slower to power on.
export const POWER_DOWN_WITH_ARGUMENT = ['powerOff 00', 'wait 250ms', DEEP_SLEEP];
export const SLOW_POWER_ON = ['powerOn', 'wait 600ms'];

/** Some drivers change the booster between power-on and the refresh. */
export const SECOND_BOOST = [...POWER_ON, 'booster 6f 1f 17 27', 'delay 200ms'];
