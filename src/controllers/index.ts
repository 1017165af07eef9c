export { CONTROLLERS, controllersWith, familyOf, isDeepSleep, opcodeNamed } from './families.js';
export { assertReversible, isHarmlessOn } from './irreversible.js';
export { idlePowerDown, planRefresh, unsupportedMode } from './recipe/plan.js';
export { applySettings, checkedSettings, datasheetOf } from './settings.js';
