// On the web a table for environment light is a texture, which the GPU filters.
uniform highp sampler2D lustraTable;

vec4 lustraTableAt(vec2 texel)
{
    return textureLod(lustraTable, (texel + 0.5) / vec2({{COLUMNS}}, {{ROWS}}), 0.0);
}
