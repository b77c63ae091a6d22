// Environment light for an anisotropic Lustra sphere set, for GLSL ES 3.00 and later. Call lustraEnvironment, at the
// end; it takes SET_LOOK_UPS look-ups.

// You define this: the environment toward a unit direction, blurred by GGX with alpha = roughness^2.
highp vec3 lustraPrefiltered(highp vec3 direction, highp float roughness);

const highp vec4 lustraPoses[SET_LOOK_UPS] = vec4[](
SET_POSES);

const highp vec3 lustraColors[SET_LOOK_UPS] = vec3[](
SET_COLORS);

// The albedo, and then the shares of four taps at a time. Each block has rings of views, from head-on to grazing.
const highp vec4 lustraViews[SET_CELL_COUNT] = vec4[](
SET_CELLS);

highp vec4 lustraViewTexel(int block, highp vec2 place)
{
    const int rings = SET_RINGS, azimuths = SET_AZIMUTHS;
    highp vec2 along = place * vec2(float(azimuths), float(rings - 1));
    int left = min(int(along.x), azimuths - 1), ring = min(int(along.y), rings - 2);
    int right = left + 1 < azimuths ? left + 1 : 0, at = (block * rings + ring) * azimuths;
    along -= vec2(float(left), float(ring));
    return mix(
        mix(lustraViews[at + left], lustraViews[at + right], along.x),
        mix(lustraViews[at + azimuths + left], lustraViews[at + azimuths + right], along.x),
        along.y);
}

