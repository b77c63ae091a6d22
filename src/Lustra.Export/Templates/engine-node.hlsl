SET_FUNCTIONS
// One lamp and the environment, for unit vectors in the engine's left-handed world. Lustra's space is right-handed.
float3 lustraLit(SET_TYPE sphereSet, SamplerState filtering, SET_INPUTS, float3 light, float3 color, float3 view)
{
    const float3 mirror = float3(1, 1, -1);
    return color * lustraShade(sphereSet, filtering, SET_MIRRORED, light * mirror, view * mirrorSET_SPREAD)
        + lustraEnvironment(SET_MIRRORED, view * mirror);
}
