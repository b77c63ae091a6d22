namespace Lustra.Export;

/// <summary>
/// How the functions of an export take a set's texture and its frame. On the web the texture is a uniform and there is
/// always a tangent, so the shared shaders need these put in.
/// </summary>
internal sealed class SetArguments(SphereSet set, ShaderLanguage language)
{
    /// <summary>The texture, with any sampler, in a call.</summary>
    public string Given { get; } = language == ShaderLanguage.Glsl ? "sphereSet" : "sphereSet, sphereSetSampler";

    /// <summary>The normal and any tangent, in a call.</summary>
    public string Frame { get; } = set.IsIsotropic ? "normal" : "normal, tangent";

    /// <summary>The fields that declare the texture and pass it on.</summary>
    public (string, object)[] TextureFields => [("SET", Parameter), ("GIVEN_SET", Given)];

    /// <summary>Those that declare the frame, and that stand for a tangent.</summary>
    public (string, object)[] FrameFields =>
        [
            ("INPUTS", string.Join(", ", Frame.Split(", ").Select(Vector))),
            ("TANGENT", set.IsIsotropic ? "normal" : "tangent"),
        ];

    private string Parameter =>
        (language, set.Texture.Layers > 0) switch
        {
            (ShaderLanguage.Glsl, var isArray) => $"highp sampler{(isArray ? "2DArray" : "3D")} sphereSet",
            (ShaderLanguage.Hlsl, var isArray) =>
                $"Texture{(isArray ? "2DArray" : "3D")} sphereSet, SamplerState sphereSetSampler",
            (_, var isArray) => $"sphereSet: texture_{(isArray ? "2d_array" : "3d")}<f32>, sphereSetSampler: sampler",
        };

    /// <summary>Gives the texture to the functions of this name, whose parameters start on a new line.</summary>
    public string Declare(string text, string name) =>
        text.Replace($"{name}(\n    ", $"{name}(\n    {Parameter},\n    ");

    /// <summary>Makes the calls of this name read the texture.</summary>
    public string Shade(string text, string name) =>
        text.Replace($"{name}(normal, tangent", $"lustraShadeBlurred({Given}, {Frame}");

    private string Vector(string name) =>
        language switch
        {
            ShaderLanguage.Glsl => $"highp vec3 {name}",
            ShaderLanguage.Hlsl => $"float3 {name}",
            _ => $"{name}: vec3f",
        };
}
