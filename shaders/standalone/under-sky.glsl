// The radiance toward the viewer under the sky, in linear Rec. 709: its lamps through the set's texels, and look-ups of
// the rest. The unit vectors are in world space. The variance is that of the pixel's slopes, or 0 for no anti-aliasing.
highp vec3 lustraUnderSky({{SET}}, {{INPUTS}}, highp vec3 view, highp float variance)
{
    lustraRestVariance = variance;
    highp vec3 sum = lustraRestEnvironment({{FRAME}}, view);
    sum += lustraLamp({{GIVEN_SET}}, vec4({{LAMP}}), vec4({{INTENSITY}}, 0.0), normal, {{TANGENT}}, view, variance);
    return sum;
}
