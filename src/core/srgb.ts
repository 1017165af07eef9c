export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

/** From an sRGB byte to light, 0 to 1. */
export function toLinear(byte: number): number {
  const value = byte / 255;
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

export function toByte(light: number): number {
  const value = light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;
  return Math.round(255 * clamp(value, 0, 1));
}
