namespace Lustra.Runtime;

/// <summary>The language of shader text.</summary>
public enum ShaderLanguage
{
    /// <summary>GLSL ES 3.00, which desktop GLSL 3.30 and later accept too.</summary>
    Glsl,

    /// <summary>HLSL, with a sampler state beside each texture.</summary>
    Hlsl,

    /// <summary>WGSL, for WebGPU, with a sampler beside each texture.</summary>
    Wgsl,
}
