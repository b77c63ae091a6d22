using Lustra.Runtime.Levels;
using Lustra.Runtime.Shaders;

namespace Lustra.Runtime;

/// <summary>
/// A sphere set, as a game needs it: one texture, the shader functions that read it, and the same BRDF on the CPU.
/// Instances are immutable and safe to share between threads.
/// </summary>
public abstract class StoredSet
{
    private BlurredLevels? madeLevels;
    private PackedTexture? blurredTexture;

    private protected StoredSet(PackedTexture texture, string origin) => (Texture, Origin) = (texture, origin);

    /// <summary>The layout's name: <c>aligned</c>, <c>anisotropic</c> or <c>classic</c>.</summary>
    public abstract string Layout { get; }

    /// <summary>
    /// Whether the BRDF ignores the tangent. If it does not, the shader functions take the tangent after the normal.
    /// </summary>
    public virtual bool IsIsotropic => true;

    /// <summary>The size in words, such as "33 x 12 x 18 texels".</summary>
    public abstract string Dimensions { get; }

    /// <summary>What the set was baked from; may be empty.</summary>
    public string Origin { get; }

    /// <summary>
    /// The texture to upload: an array with mipmaps for the classic layout, and a volume for the others.
    /// </summary>
    public PackedTexture Texture { get; }

    /// <summary>
    /// The texture for <see cref="GetBlurredShader"/>: the sharp texels and the blurred levels together, of the same
    /// kind as <see cref="Texture"/> but with no mipmaps. Levels that the file lacks are made on first use.
    /// </summary>
    public PackedTexture BlurredTexture =>
        LazyInitializer.EnsureInitialized(ref blurredTexture, () => LevelAtlas.Join(Texture, Levels))!;

    /// <summary>Whether the set has the table that <see cref="GetEnvironmentShader"/> needs.</summary>
    public bool HasEnvironmentTable => Table is not null;

    internal StoredTable? Table { get; set; }

    /// <summary>The levels that the file holds, if it does.</summary>
    internal BlurredLevels? FileLevels { get; set; }

    /// <summary>Those, or else levels that are made from the sharp texels on first use.</summary>
    internal BlurredLevels Levels =>
        FileLevels ?? LazyInitializer.EnsureInitialized(ref madeLevels, () => LevelMaker.Make(this))!;

    /// <summary>The direction of the grain in the surface, as its cosine and sine.</summary>
    internal virtual Vector2 Grain => Vector2.UnitX;

    /// <summary>Near the terminator, f cos is about cos / (cos + this) times something smooth.</summary>
    internal abstract float CosineOffset { get; }

    /// <summary>The layout's own fields in the file's metadata. Each value is a string or an array of floats.</summary>
    internal abstract (string Name, object Value)[] Fields { get; }

    internal ShaderSource Shader => new(ShaderFiles, ShaderFields(Texture));

    /// <summary>The files that define <c>lustraShade</c>.</summary>
    private protected abstract string[] ShaderFiles { get; }

    private (string Name, object Value)[] AtlasFields =>
        [Texture.Layers > 0 ? ("TEXTURE_SIDE", (float)BlurredTexture.Width) : ("FIRST_ROW", (float)Texture.Height)];

    /// <summary>Whether <c>lustraShade</c> takes a last argument, which picks the mipmap.</summary>
    internal bool TakesSpread => Texture.Layers > 0;

    /// <summary>
    /// Reads the bytes of a <c>.ktx2</c> file, gzipped or not, that this or an earlier release wrote.
    /// </summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or are not a sphere set.</exception>
    public static StoredSet Load(ReadOnlySpan<byte> bytes) => SetReader.Read(bytes, "Cannot open the sphere set");

    /// <summary>
    /// The BRDF in 1/sr as linear Rec. 709 red, green and blue, without the cosine. It allocates nothing after the
    /// first call.
    /// </summary>
    /// <param name="light">The unit vector toward the light, with z the normal and x the tangent.</param>
    /// <param name="view">
    /// The unit vector toward the viewer. If either is at or below the horizon, the value is 0.
    /// </param>
    public abstract Vector3 Evaluate(Vector3 light, Vector3 view);

    /// <summary>
    /// Text that defines <c>lustraShade(texture, normal, light, view)</c>, which gives <c>pi f cos</c>. Its constants
    /// belong to this set alone. For the classic layout a last argument picks the mipmap; 0 is the sharpest. An
    /// anisotropic set takes <c>(texture, normal, tangent, light, view)</c>.
    /// </summary>
    public string GetShader(ShaderLanguage language = ShaderLanguage.Glsl) => Shader.In(language);

    /// <summary>
    /// Text that takes the place of <see cref="GetShader"/>, and reads <see cref="BlurredTexture"/>. Beside
    /// <c>lustraShade</c> it defines <c>lustraShadeBlurred(texture, normal, light, view, variance, cosine)</c>: the
    /// same once each slope of the surface has that variance, with any tangent after the normal. The cosine stands for
    /// the light's clamped one, and <c>lustraSoftCosine(dot(normal, light), variance)</c> gives it.
    /// </summary>
    public string GetBlurredShader(ShaderLanguage language = ShaderLanguage.Glsl) =>
        new ShaderSource(
            [.. ShaderFiles.Prepend("axes").Distinct(), "soft-cosine", "levels", $"{Layout}-blurred"],
            [.. ShaderFields(BlurredTexture), .. Levels.ShaderFields, .. AtlasFields]
        ).In(language);

    /// <summary>
    /// Text that defines <c>lustraEnvironment(normal, view)</c>, or for an anisotropic set
    /// <c>lustraEnvironment(normal, tangent, view)</c>. It calls
    /// <c>lustraPrefiltered(direction, roughness)</c>, which you define on your engine's prefiltered environment.
    /// </summary>
    /// <exception cref="InvalidOperationException"><see cref="HasEnvironmentTable"/> is false.</exception>
    public string GetEnvironmentShader(
        ShaderLanguage language = ShaderLanguage.Glsl,
        EnvironmentDetail detail = EnvironmentDetail.High
    ) =>
        Table is null
            ? throw new InvalidOperationException(
                "The set has no table for environment light. Bake its source again."
            )
            : Table.GetShader(language, detail);

    /// <summary>The fields of those files, for a texture whose first corner holds the sharp texels.</summary>
    private protected abstract (string Name, object Value)[] ShaderFields(PackedTexture whole);
}
