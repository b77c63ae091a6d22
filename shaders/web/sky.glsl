uniform highp vec4 lustraSkyLamps[{{LAMP_VECTORS}}];

// The radiance toward the viewer under Lustra's own sky: look-ups of the atlas, and the lamps that were taken out of
// it. The unit vectors are in the space of the map, and the variance is that of the pixel's own slopes.
vec3 lustraSkyLight(vec3 normal, vec3 tangent, vec3 view, float variance)
{
    vec3 sum = lustraEnvironment(normal, tangent, view);

    // The number of lamps is compiled in. On software GL, a loop over none of them costs as much as one.
    sum += lustraLamp(lustraSkyLamps[{{PLACE}}], lustraSkyLamps[{{INTENSITY}}], normal, tangent, view, variance);
    return sum;
}
