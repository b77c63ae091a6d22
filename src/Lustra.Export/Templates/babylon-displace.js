
// Moves the vertices, which shows on a finely divided mesh. The normals stay, as the normal map has the slopes.
const heights = loadMap('height.png', {{REPEAT}}, false);
await new Promise((resolve) => Texture.WhenAllReady([heights], resolve));
const [levels, { width, height }] = [await heights.readPixels(), heights.getSize()];
const [points, normals, uvs] = ['position', 'normal', 'uv'].map((kind) => mesh.getVerticesData(kind));
const texel = (place, count) => Math.floor((place - Math.floor(place)) * count);
const lift = (i) => {
    const [x, y] = [texel(uvs[2 * i] * heights.uScale, width), texel(uvs[2 * i + 1] * heights.vScale, height)];
    return (levels[4 * (y * width + x)] / 255 - 0.5) * {{DEPTH}};
};
mesh.setVerticesData('position', points.map((value, i) => value + normals[i] * lift(Math.floor(i / 3))));
