// Reads sky.ktx2, for an engine that has no prefiltered environment of its own.
uniform highp samplerCube lustraSky;

highp vec3 lustraPrefiltered(highp vec3 direction, highp float roughness)
{
    return textureLod(lustraSky, direction, {{LAST_LEVEL}} * roughness * (2.0 - roughness)).rgb;
}
