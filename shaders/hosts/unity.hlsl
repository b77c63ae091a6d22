// For a Custom Function node of Shader Graph, in the Universal pipeline.
#ifndef lustraIsIncluded
#define lustraIsIncluded

{{BODY}}
void lustraNode_float(Unity{{TYPE}} sphereSet, {{INPUTS}}, float3 light, float3 color, float3 view, out float3 result)
{
    result = lustraLit(sphereSet.tex, sphereSet.samplerstate, {{FRAME}}, light, color, view);
}

#endif

// The nearest reflection probe, or the sky.
#ifndef LUSTRA_HAS_PREFILTERED
#define LUSTRA_HAS_PREFILTERED
float3 lustraPrefiltered(float3 direction, float roughness)
{
#ifdef SHADERGRAPH_PREVIEW
    return 0.5;
#else
    return GlossyEnvironmentReflection(direction * float3(1, 1, -1), roughness, 1);
#endif
}
#endif
