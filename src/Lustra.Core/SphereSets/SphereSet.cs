using Lustra.Runtime;
using Lustra.SphereSets.Levels;

namespace Lustra.SphereSets;

/// <summary>
/// A material stored as one small texture: images of a ball, one for each angle between light and view.
/// </summary>
public abstract class SphereSet : Brdf
{
    private EnvironmentTable? fittedTable;
    private LevelShading? levelShading;

    private protected SphereSet(StoredSet stored) => (Stored, Origin) = (stored, SetWriter.Shorten(stored.Origin));

    /// <summary>How the images are arranged.</summary>
    public abstract SphereSetLayout Layout { get; }

    /// <summary>What the set was baked from; may be empty.</summary>
    public string Origin { get; }

    /// <summary>The size of the file that <see cref="Save(string)"/> writes.</summary>
    public long FileBytes => Ktx2Writer.Size(Texture, SetWriter.Entries(this));

    /// <summary>The texels and their dimensions, as a GPU takes them.</summary>
    public PackedTexture Texture => Stored.Texture;

    /// <inheritdoc cref="StoredSet.BlurredTexture"/>
    public PackedTexture BlurredTexture => Stored.BlurredTexture;

    /// <summary>The size in words, such as "33 x 12 x 18 texels".</summary>
    public string Dimensions => Stored.Dimensions;

    /// <summary>
    /// How many look-ups each mix of its table for environment light takes; empty if it has no such table.
    /// </summary>
    public IReadOnlyList<int> EnvironmentLookUps => Table?.MixSizes ?? [];

    /// <summary>
    /// The standard deviation of each slope in the blurred levels that its file holds. It is empty if the file holds
    /// none, and they are made when they are first needed.
    /// </summary>
    public IReadOnlyList<float> StoredSlopes => Stored.FileLevels?.Plan.Slopes[1..] ?? [];

    /// <summary>False for the anisotropic layout, whose shaders take a tangent.</summary>
    public sealed override bool IsIsotropic => Stored.IsIsotropic;

    /// <summary>
    /// The texels, the metadata and the shader. Its table for environment light is superseded by <see cref="Table"/>.
    /// </summary>
    internal StoredSet Stored { get; }

    /// <summary>
    /// For environment light. A set from the first release has none, nor has one baked to a very small budget.
    /// </summary>
    internal EnvironmentTable? Table { get; private set; }

    internal override bool IsMeasured => true;

    /// <summary>
    /// Bakes a set. A perfect mirror becomes a very narrow lobe, and a map its mean. The result is the same on any
    /// number of threads. <c>Material.Bake</c> also gives a score and warnings.
    /// </summary>
    /// <exception cref="LustraException">An option is out of range, or the layout cannot hold it.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SphereSet Bake(
        Brdf source,
        BakeOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => SetBaker.Bake(source, options ?? new(), new ProgressScope(progress, cancellationToken));

    /// <summary>
    /// Samples a material into an aligned set of 1 MB in a few milliseconds, for live editing. It is not fitted, has no
    /// table for environment light, and is far larger than a bake of the same quality.
    /// </summary>
    /// <exception cref="LustraException">The material is anisotropic.</exception>
    public static SphereSet Tabulate(Brdf source, int threads = 0) =>
        SetLayout.Tabulate(
            SetBaker.Isotropic(source, "a tabulated set", "Tabulate its AverageOverAzimuth() instead"),
            threads
        );

    /// <summary>Reads a <c>.ktx2</c> file that this or an earlier release wrote.</summary>
    /// <exception cref="LustraException">The file is missing, damaged or not a sphere set.</exception>
    public static SphereSet Load(string path) => Read(InputFile.Read(path));

    /// <summary>Reads a stream to its end, and leaves it open. Messages call it <paramref name="name"/>.</summary>
    /// <exception cref="LustraException">It is damaged or not a sphere set.</exception>
    public static SphereSet Load(Stream stream, string name = "sphere set") => Read(InputFile.Read(stream, name));

    /// <summary>Writes a KTX 2.0 file. A failure leaves any old file whole.</summary>
    /// <exception cref="LustraException">The path cannot be written.</exception>
    public void Save(string path) => OutputFile.Write(path, Save);

    /// <summary>Writes KTX 2.0 into a stream, and leaves it open.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Ktx2Writer.Write(stream, Texture, SetWriter.Entries(this));
    }

    /// <summary>The KTX 2.0 file, as <see cref="StoredSet.Load"/> takes it.</summary>
    public byte[] ToBytes() => Ktx2Writer.ToBytes(Texture, SetWriter.Entries(this));

    /// <inheritdoc cref="StoredSet.GetShader"/>
    public string GetShader(ShaderLanguage language = ShaderLanguage.Glsl) => Stored.GetShader(language);

    /// <inheritdoc cref="StoredSet.GetBlurredShader"/>
    public string GetBlurredShader(ShaderLanguage language = ShaderLanguage.Glsl) => Stored.GetBlurredShader(language);

    /// <summary>
    /// As <see cref="StoredSet.GetEnvironmentShader"/>, but a set without a table gets one fitted to its texels.
    /// </summary>
    public string GetEnvironmentShader(
        ShaderLanguage language = ShaderLanguage.Glsl,
        EnvironmentDetail detail = EnvironmentDetail.High,
        int threads = 0
    ) => TableOrFit(threads).Stored.GetShader(language, detail);

    /// <summary>
    /// This set if it has a table for environment light, and otherwise a copy with one that is fitted to its texels, up
    /// to this detail. A low detail takes a small part of the time of the best.
    /// </summary>
    public SphereSet WithEnvironmentTable(EnvironmentDetail detail = EnvironmentDetail.Best, int threads = 0) =>
        Table is null ? With(FitTable(detail, threads, default)) : this;

    internal static SphereSet Read(InputFile file)
    {
        try
        {
            StoredSet stored = SetReader.Read(file.Bytes, file.Path);
            return SetLayout
                .Of(stored)
                .Wrap(stored)
                .With(EnvironmentTable.From(stored.Table));
        }
        catch (InvalidDataException e)
        {
            throw file.Error(e.InnerException as InvalidDataException ?? e);
        }
    }

    /// <summary>The same texels with another table.</summary>
    internal SphereSet With(EnvironmentTable? table)
    {
        var copy = (SphereSet)MemberwiseClone();
        copy.Table = table;
        return copy;
    }

    /// <summary>The set's own table, or else one that is fitted to its texels on first use.</summary>
    internal EnvironmentTable TableOrFit(int threads, ProgressScope progress = default) =>
        Table
        ?? LazyInitializer.EnsureInitialized(ref fittedTable, () =>
            FitTable(EnvironmentDetail.Best, threads, progress)
        );

    private LevelShading MakeLevelShading() => new(this);

    private EnvironmentTable FitTable(EnvironmentDetail detail, int threads, ProgressScope progress) =>
        EnvironmentTable.Fit(this, IsIsotropic, TableSize.For(detail, IsIsotropic), threads, progress);

    // One value would fill a single lane of the vector kernels, so the runtime's scalar code is several times faster.
    internal sealed override Rgb EvaluateOne(Vector3 light, Vector3 view)
    {
        Vector3 value = Stored.Evaluate(light, view);
        return new(value.X, value.Y, value.Z);
    }

    /// <summary>
    /// <c>f cos</c> of the set once it is blurred by a Gaussian of normals: <c>lustraShadeBlurred</c>, less its pi.
    /// </summary>
    /// <param name="light">Toward the light, which may be just under the horizon.</param>
    /// <param name="view">Toward the viewer.</param>
    /// <param name="variance">Of each slope.</param>
    /// <param name="cosine">Stands for the light's clamped cosine; see <see cref="SoftCosine"/>.</param>
    internal RgbWide ShadeBlurred(in Vector3Wide light, in Vector3Wide view, Wide variance, Wide cosine) =>
        (levelShading ?? LazyInitializer.EnsureInitialized(ref levelShading, MakeLevelShading)).Shade(
            new(light, view, cosine, Stored.Grain),
            variance
        );

    /// <summary><c>f cos</c> of the sharp texels, with theta_h scaled along and across the grain.</summary>
    internal abstract RgbWide ShadeZoomed(in LitFrame lit, Vector2Wide zoom);

    /// <summary>One stored image as a picture, and its angle between light and view in degrees.</summary>
    internal abstract (Image Image, float Phi) Picture(int slice, int side);

    /// <summary>Where the set falls short of what its layout promises for this source.</summary>
    internal virtual LustraWarning[] Review(Brdf source, int threads) => [];
}
