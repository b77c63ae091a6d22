/** A `.hdr` file of RGBA floats, as Babylon makes a cube map of a file alone. */
export function toRadianceFile({ data, width, height }: { data: Float32Array; width: number; height: number }): Blob {
    const bytes = new Uint8ClampedArray(data.length);
    for (let at = 0; at < data.length; at += 4) {
        const exponent = Math.floor(Math.log2(Math.max(data[at], data[at + 1], data[at + 2]))) + 1;
        [0, 1, 2].forEach((channel) => (bytes[at + channel] = data[at + channel] * 2 ** (8 - exponent)));
        bytes[at + 3] = exponent + 128;
    }

    return new Blob([`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`, bytes]);
}
