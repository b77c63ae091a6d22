/**
 * A made-up afternoon, in place of a photographed `.hdr`: a latitude-longitude map of RGBA floats, top row first. The
 * point (u, v) looks toward (sin t cos p, cos t, sin t sin p), with t = pi v and p = 2 pi (u - 0.5).
 */
export function sunnySky(): { data: Float32Array<ArrayBuffer>; width: number; height: number } {
    const [width, height] = [1024, 512];
    const [sunColumn, sunRow] = [830, 130];
    const [zenith, horizon, ground, sun] = [
        [0.07, 0.17, 0.45],
        [0.5, 0.56, 0.62],
        [0.17, 0.155, 0.13],
        [1, 0.9, 0.75],
    ];
    const data = new Float32Array(4 * width * height).fill(1);
    for (let pixel = 0; pixel < width * height; pixel++) {
        const [column, row] = [pixel % width, Math.floor(pixel / width)];
        const [up, azimuth] = [1 - (2 * row + 1) / height, (2 * Math.PI * column) / width];
        const hills = 0.012 * Math.sin(5 * azimuth) + 0.006 * Math.sin(13 * azimuth);
        const land = 1 / (1 + Math.exp(250 * (up - hills)));
        const haze = Math.exp(-4 * Math.abs(up));

        // As in a photograph, a few pixels hold more light than all the rest.
        const fromSun = Math.hypot(0.7 * (column - sunColumn), row - sunRow);
        const glare = (fromSun < 1.1 ? 30000 : 0) + 1.5 * Math.exp(-fromSun / 15);
        for (let i = 0; i < 3; i++) {
            const air = zenith[i] + (horizon[i] - zenith[i]) * haze + glare * sun[i];
            data[4 * pixel + i] = air + (ground[i] + (0.6 * horizon[i] - ground[i]) * haze ** 3 - air) * land;
        }
    }

    return { data, width, height };
}
