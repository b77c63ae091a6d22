// As lustraShade, with the finish. The variance is that of the pixel's slopes, or 0 for no anti-aliasing.
highp vec3 lustraShadeFinished({{SET}}, {{INPUTS}}, highp vec3 light, highp vec3 view, highp float variance)
{
    highp float cosine = lustraSoftCosine(dot(normal, light), variance);
    return lustraEvalBlurred({{GIVEN_SET}}, normal, {{TANGENT}}, light, view, variance, cosine);
}
