// Lustra's own prefiltered sky, as SkyAtlas.ts lays it out.
uniform highp sampler2D lustraSkyAtlas;

// The scale of its texels, and the cells along the side of its sharp level.
uniform highp vec2 lustraSkyShape;

// The sky without its lamps toward a direction, blurred by GGX with alpha = roughness^2.
vec3 lustraAtlas(vec3 direction, float roughness)
{
    vec2 upper = direction.xz / dot(abs(direction), vec3(1.0, 1.0, 1.0));
    vec2 lower = (1.0 - abs(upper.yx)) * (2.0 * step(vec2(0.0, 0.0), upper) - 1.0);
    vec2 folded = direction.y < 0.0 ? lower : upper;
    vec2 place = 0.5 + 0.5 * folded;

    float cells = float({{CELLS}});
    float level = 5.0 * roughness * (2.0 - roughness);
    float first = min(floor(level), 4.0);
    vec2 rougher = place * cells + vec2(first * (cells + 1.0), 0.0);
    vec2 sharpest = place * lustraSkyShape.y + vec2(0.0, cells + 1.0);
    vec2 sharper = first < 0.5 ? sharpest : rougher - vec2(cells + 1.0, 0.0);
    vec2 texel = 1.0 / vec2(5.0 * (cells + 1.0), cells + lustraSkyShape.y + 2.0);
    return lustraSkyShape.x * mix(
        textureLod(lustraSkyAtlas, (sharper + 0.5) * texel, 0.0).rgb,
        textureLod(lustraSkyAtlas, (rougher + 0.5) * texel, 0.0).rgb,
        level - first);
}
