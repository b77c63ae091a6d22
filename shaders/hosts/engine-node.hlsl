{{FUNCTIONS}}
// One lamp and the environment, for unit vectors in the engine's left-handed world. Lustra's space is right-handed.
float3 lustraLit({{TYPE}} sphereSet, SamplerState filtering, {{INPUTS}}, float3 light, float3 color, float3 view)
{
    const float3 mirror = float3(1, 1, -1);
    return color * lustraShade(sphereSet, filtering, {{MIRRORED}}, light * mirror, view * mirror{{SPREAD}})
        + lustraEnvironment({{MIRRORED}}, view * mirror);
}
