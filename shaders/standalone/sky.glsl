// Reads sky.ktx2, for an engine that has no prefiltered environment of its own.
uniform highp samplerCube lustraSky;

// The sky without its lamps, which is what the cube map holds.
highp vec3 lustraSkyRest(highp vec3 direction, highp float roughness)
{
    return {{SCALE}} * textureLod(lustraSky, direction, {{LAST_LEVEL}} * roughness * (2.0 - roughness)).rgb;
}

// A lamp of intensity 1 at one level of the prefilter. The lamp is its direction and its radius. In the plane, GGX over
// a disc is the form factor of a parallel disc, and the last factor takes that onto the sphere.
highp float lustraSkyLampAt(highp vec4 lamp, highp vec3 direction, highp float level)
{
    // The limits are half a texel of the sharpest level, and a kernel that is all but the cosine.
    highp float roughness = 1.0 - sqrt(1.0 - level / {{LAST_LEVEL}});
    highp float alpha2 = clamp(roughness * roughness * roughness * roughness, 1e-6, 0.9);
    highp float width2 = 4.0 * alpha2 / (1.0 - alpha2);
    highp float radius2 = lamp.w * lamp.w * (2.0 / 3.0);
    highp float chord2 = dot(direction - lamp.xyz, direction - lamp.xyz);
    highp float outside = width2 + chord2 - radius2;
    highp float root = sqrt(outside * outside + 4.0 * width2 * radius2);

    // Two forms of one quotient, as each cancels on one side of the rim.
    highp float sum = root + abs(outside);
    highp float planar = outside > 0.0 ? 2.0 * width2 / sum : 0.5 * sum / radius2;
    return planar / root * max(1.0 - 0.5 * chord2, 0.0) / (1.0 - 0.5 * width2 * log(1.0 + 2.0 / width2));
}

highp float lustraSkyLamp(highp vec4 lamp, highp vec3 direction, highp float roughness)
{
    highp float level = {{LAST_LEVEL}} * roughness * (2.0 - roughness);
    highp float sharper = min(floor(level), {{LAST_LEVEL}} - 1.0);
    return mix(
        lustraSkyLampAt(lamp, direction, sharper), lustraSkyLampAt(lamp, direction, sharper + 1.0), level - sharper);
}

// The whole sky, for any material.
highp vec3 lustraPrefiltered(highp vec3 direction, highp float roughness)
{
    highp vec3 sum = lustraSkyRest(direction, roughness);
    sum += vec3({{INTENSITY}}) * lustraSkyLamp(vec4({{LAMP}}), direction, roughness);
    return sum;
}
