export { CONTROLLERS, familyOf, isDeepSleep, opcodeNamed } from './families.js';
export { assertReversible } from './irreversible.js';
export { idlePowerDown, planRefresh, unsupportedMode } from './recipe/plan.js';
export { applySettings, checkedSettings } from './settings.js';
