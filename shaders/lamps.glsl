// The radiance toward the viewer under one of the sky's lamps, which the first two arguments describe. The unit vectors
// are in the space of the sky's map, and the variance is that of the pixel's own slopes.
highp vec3 lustraLamp(
    highp vec4 first, highp vec4 second, highp vec3 normal, highp vec3 tangent, highp vec3 view, highp float variance)
{
    highp vec3 light = first.xyz;
    highp float cos_d = sqrt(max(0.5 + 0.5 * dot(light, view), 0.01));
    highp float cosine = lustraSoftCosine(dot(normal, light), variance + second.w);
    return second.rgb * lustraEvalBlurred(normal, tangent, light, view, variance + 0.25 * second.w / cos_d, cosine);
}
