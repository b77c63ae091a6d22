uniform highp sampler3D lustraTexture;

vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    return lustraShade(lustraTexture, normal, light, view);
}

vec3 lustraEvalBlurred(vec3 normal, vec3 tangent, vec3 light, vec3 view, float variance, float cosine)
{
    return lustraEval(normal, tangent, light, view) * (cosine / max(dot(normal, light), max(cosine, 1e-9)));
}
