const SET_NAMETexture = device.createTexture({
    size: [SET_WIDTH, SET_HEIGHT, SET_SLICES],
    dimension: 'SET_DIMENSION',
    format: 'rgb9e5ufloat',
    mipLevelCount: SET_LEVELS,
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
});
[SET_OFFSETS].forEach((offset, mipLevel) => {
    const [width, height] = [SET_WIDTH >> mipLevel, SET_HEIGHT >> mipLevel];
    const layout = { offset, bytesPerRow: 4 * width, rowsPerImage: height };
    device.queue.writeTexture({ texture: SET_NAMETexture, mipLevel }, SET_FILE, layout, [width, height, SET_SLICES]);
});
const SET_NAME = SET_NAMETexture.createView({ dimension: 'SET_VIEW' });
