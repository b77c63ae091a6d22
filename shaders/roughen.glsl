// A set on facets with Gaussian slopes. Roughened.cs is the same in C#.

// The variance of each slope that a finish adds. Light crosses a rough coat twice. The coat is as in coat.glsl.
highp float lustraAddedVariance(highp float roughen, highp vec4 coat)
{
    highp float alpha = coat.y * coat.y;
    return 0.5 * roughen * roughen + coat.x * alpha * alpha;
}

// As much of it as the blurred levels can show.
highp float lustraLevelVariance(highp float added)
{
    return min(added, 0.09);
}

// The rough material's pi f, from the blurred set's pi f. The albedo is the set's, head-on.
highp vec3 lustraRoughen(highp vec3 blurred, highp vec3 albedo, highp float added)
{
    // Facets reflect some light into each other, which comes out again. Past the widest level, the highlight sinks into
    // matte light.
    const highp float smoothGuard = 1e-12;
    highp float shown = lustraLevelVariance(added);
    return mix(albedo, blurred * (1.0 + 0.95 * shown), (shown + smoothGuard) / (added + smoothGuard));
}

// The roughness of a look-up of the environment on such facets.
highp float lustraRoughened(highp float roughness, highp float added)
{
    // GGX has a long tail, so it comes closest to a Gaussian with less than its share of alpha squared, which is 2.
    highp float alpha = roughness * roughness;
    return sqrt(sqrt(min(alpha * alpha + 0.75 * added, 1.0)));
}
