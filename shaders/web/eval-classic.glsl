uniform highp sampler2DArray lustraTexture;

vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    return lustraShade(lustraTexture, normal, light, view, 0.0);
}
