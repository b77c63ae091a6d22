const {{NAME}}Texture = device.createTexture({
    size: [{{WIDTH}}, {{HEIGHT}}, {{SLICES}}],
    dimension: '{{DIMENSION}}',
    format: 'rgb9e5ufloat',
    mipLevelCount: {{LEVELS}},
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
});
[{{OFFSETS}}].forEach((offset, mipLevel) => {
    const [width, height] = [{{WIDTH}} >> mipLevel, {{HEIGHT}} >> mipLevel];
    const layout = { offset, bytesPerRow: 4 * width, rowsPerImage: height };
    device.queue.writeTexture({ texture: {{NAME}}Texture, mipLevel }, {{FILE}}, layout, [width, height, {{SLICES}}]);
});
const {{NAME}} = {{NAME}}Texture.createView({ dimension: '{{VIEW}}' });
