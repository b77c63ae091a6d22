uniform highp vec4 lustraSkyLamps[{{LAMP_VECTORS}}];

// The radiance toward the viewer under Lustra's own sky: look-ups of the atlas, and the lamps that were taken out of
// it. The unit vectors are in the space of the map, and the variance is that of the pixel's own slopes.
vec3 lustraSkyLight(vec3 normal, vec3 tangent, vec3 view, float variance)
{
    vec3 sum = lustraEnvironment(normal, tangent, view);
    for (int i = 0; i < int(lustraSkyShape.z); i++)
    {
        sum += lustraLamp(lustraSkyLamps[2 * i], lustraSkyLamps[2 * i + 1], normal, tangent, view, variance);
    }

    return sum;
}
