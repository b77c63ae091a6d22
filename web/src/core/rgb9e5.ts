export const MAX_RGB9E5 = 65408;

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

// What one step of a mantissa is worth under each exponent, inverted.
const STEPS = Float64Array.from({ length: 32 }, (_, exponent) => 2 ** (24 - exponent));

/** The nearest texel of three 9-bit mantissas under one exponent. The channels lie from 0 to `MAX_RGB9E5`. */
export function toRgb9e5(red: number, green: number, blue: number): number {
    // The factor takes the next exponent where the largest mantissa would round up to 512.
    float[0] = Math.max(red, green, blue) * (512 / 511.49);
    const exponent = Math.min(Math.max((floatBits[0] >> 23) - 111, 0), 31);
    const steps = STEPS[exponent];
    return (exponent << 27) | ((blue * steps + 0.5) << 18) | ((green * steps + 0.5) << 9) | (red * steps + 0.5);
}
