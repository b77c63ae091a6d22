// The textures of the file that writeBalls.mjs writes: RGBA bytes at a place, from (0, 0) at the top left to (1, 1).
export const PICTURE_SIDE = 32;

const wave = (turns) => 128 + 100 * Math.sin(2 * Math.PI * turns);

export const pictures = {
    color: (x, y) => [wave(2 * x), 255 * y, 90, wave(3 * y)],
    data: (x, y) => [wave(x + y), wave(2 * y + 0.2), 255 * x, 255],
    mask: (x, y) => [255 * y, 0, 0, 255],
    normal: (x, y) => [128 + (wave(3 * x) - 128) / 3, 128 + (wave(2 * y) - 108) / 3, 245, 255],
    holes: (x, y) => [255, 0, 0, x > 0.2 && x < 0.3 && y < 0.6 ? 0 : 200],
};

/** Its rows run from the top down. */
export function bytesOf(picture) {
    const centers = Array.from({ length: PICTURE_SIDE }, (_, index) => (index + 0.5) / PICTURE_SIDE);
    return Uint8Array.from(centers.flatMap((y) => centers.flatMap((x) => picture(x, y).map(Math.round))));
}
