uniform highp sampler3D lustraTexture;

vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    return lustraShade(lustraTexture, normal, tangent, light, view);
}
