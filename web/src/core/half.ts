const SMALLEST_EXPONENT = -14;

/** The value of a 16-bit float's bits. Infinity and NaN both give NaN. */
export function fromHalf(bits: number): number {
    const [exponent, mantissa] = [(bits >> 10) & 31, (bits & 1023) / 1024];
    const size = exponent === 0 ? mantissa * 2 ** SMALLEST_EXPONENT : (1 + mantissa) * 2 ** (exponent - 15);
    return exponent === 31 ? NaN : bits & 0x8000 ? -size : size;
}

/** The bits of the nearest finite 16-bit float. */
export function toHalf(value: number): number {
    const size = Math.min(Math.abs(value), 65504);
    const exponent = Math.max(Math.floor(Math.log2(size)), SMALLEST_EXPONENT);

    // The leading one carries into the exponent's field.
    return (
        (value < 0 ? 0x8000 : 0) | (((exponent - SMALLEST_EXPONENT) << 10) + Math.round(size * 2 ** (10 - exponent)))
    );
}
