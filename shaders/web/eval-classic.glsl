uniform highp sampler2DArray lustraTexture;

vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    return lustraShade(lustraTexture, normal, light, view, 0.0);
}

vec3 lustraEvalBlurred(vec3 normal, vec3 tangent, vec3 light, vec3 view, float variance, float cosine)
{
    return lustraShadeBlurred(lustraTexture, normal, light, view, variance, cosine);
}

// The grain in the tangent's frame, and the deviation of the highlight's slopes along the grain and across it.
vec4 lustraHighlight()
{
    return vec4(1.0, 0.0, {{WIDTHS}});
}
