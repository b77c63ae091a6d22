uniform highp sampler3D lustraTexture;

vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    return lustraShade(lustraTexture, normal, tangent, light, view);
}

vec3 lustraEvalBlurred(vec3 normal, vec3 tangent, vec3 light, vec3 view, float variance, float cosine)
{
    return lustraShadeBlurred(lustraTexture, normal, tangent, light, view, variance, cosine);
}

// The grain in the tangent's frame, and the deviation of the highlight's slopes along the grain and across it.
vec4 lustraHighlight()
{
    return vec4({{GRAIN}}, {{WIDTHS}});
}
