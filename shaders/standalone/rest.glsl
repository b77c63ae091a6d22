// A Lustra sphere set under the sky of sky.ktx2. Call lustraUnderSky, at the end.

// What the look-ups below read: the sky without its lamps, widened by the spread of the pixel's normals.
highp float lustraRestVariance;

highp vec3 lustraRestPrefiltered(highp vec3 direction, highp float roughness)
{
    return lustraSkyRest(direction, lustraWidened(roughness, lustraRestVariance));
}
