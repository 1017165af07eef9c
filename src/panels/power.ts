// Lines shared by every controller with an active-low BUSY.

export const POWER_ON = ['powerOn', 'wait 400ms'];
export const DEEP_SLEEP = 'deepSleep a5';
export const POWER_DOWN = ['powerOff', 'wait 250ms', DEEP_SLEEP];
export const RESOLUTION = 'resolution width16 height16';
