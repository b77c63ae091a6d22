using System.Runtime.InteropServices;
using Lustra.Runtime.Shaders;
using Lustra.SphereSets.Lobes;
using Lustra.SphereSets.Lobes.Fitting;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export.Godot;

/// <summary>
/// A Godot material as one text resource, which holds its shader and textures and so works at any path in a project.
/// The textures are all 2D, as Godot loses the layers of a 3D one when it saves the resource again.
/// </summary>
internal static class GodotExport
{
    private const string Language = "gdshader";

    public static ExportResult Create(ExportJob job)
    {
        SphereSet given = job.AsSet(),
            set = given;

        // The shader reads a volume, as a sheet of slices.
        if (given.Texture.Depth == 0)
        {
            job.Warnings.Add(
                new(
                    Code.SetBakedAgain,
                    $"the Godot shader reads the aligned layout, so this {given.Stored.Layout} set is baked again. "
                        + $"Its source would give a better one."
                )
            );
            BakeOptions options = new() { Origin = given.Origin, Threads = job.Threads };
            set = SphereSet.Bake(given, options, job.Progress.Silent());
        }

        LobeTable table = set.IsIsotropic ? OwnTable(job, given, set) : MeanTable(job, set);
        Dialect[] dialects = [Dialect.Three, Dialect.Four];
        return new(
            Template.Fill(
                "godot.md",
                ("DIMENSIONS", set.Dimensions),
                ("GRAIN", set.IsIsotropic ? "" : Template.Fill("godot-grain.md"))
            ),
            [.. dialects.Select(dialect => new ExportFile(dialect.File, Resource(set, table, dialect, job.Threads)))]
        );
    }

    public static string Resource(SphereSet set, LobeTable table, Dialect dialect, int threads)
    {
        (GodotSurface Surface, Rgb Albedo)[] views = GodotFit.Run(table, dialect.Lighting, threads);
        int columns = (int)Math.Ceiling(Math.Sqrt(set.Texture.Depth));
        PackedTexture sheet = SliceSheet.LayOut(set.Texture, columns);
        string shader = Template.Fill(
            "godot.gdshader",
            ("DATA_HINTS", dialect.DataHints),
            ("COLOR_HINTS", dialect.ColorHints),
            ("SIZE", Floats(set.Texture.Width, set.Texture.Height, set.Texture.Depth)),
            ("CELLS", Floats(columns, sheet.Height / set.Texture.Height)),
            ("VIEWS", Floats(views.Length)),
            ("MAX_SPECULAR", GodotSurface.MaxSpecular),
            ("OCCLUDES_LAMPS", dialect.Lighting.MinOcclusion < 1 ? 1f : 0f),
            ("GRAIN", set.IsIsotropic ? [] : (string[])[dialect.Grain]),
            ("VIEW_MATRIX", dialect.ViewMatrix),
            ("FRAME", set.IsIsotropic ? "NORMAL" : $"NORMAL, {dialect.Grain}"),
            ("FUNCTIONS", Functions(set, dialect))
        );
        string Image(int id, string format, int width, int height, IEnumerable<byte> bytes) =>
            Template.Fill(
                "godot-image.tres",
                ("ID", dialect.Id(id)),
                ("FORMAT", format),
                ("WIDTH", width),
                ("HEIGHT", height),
                ("BYTES", $"{dialect.ByteArray}({string.Join(", ", bytes)})")
            );

        static float[] Shares(GodotSurface one) => [one.Roughness, one.Metallic, one.Specular, one.Occlusion];
        IEnumerable<byte> albedos = views
                .SelectMany(view => (float[])[view.Albedo.R, view.Albedo.G, view.Albedo.B, 1])
                .Select(Srgb.ToByte),
            surfaces = views.SelectMany(view => Shares(view.Surface)).Select(share => (byte)MathF.Round(255 * share));
        string[] images =
        [
            Image(1, "RGBE9995", sheet.Width, sheet.Height, MemoryMarshal.AsBytes(sheet.Levels[0].AsSpan()).ToArray()),
            Image(2, "RGBA8", views.Length, 1, albedos),
            Image(3, "RGBA8", views.Length, 1, surfaces),
        ];
        return Template.Fill(
            dialect.File,
            ("IMAGES", string.Join('\n', images)),
            ("SHADER", shader.Replace("\"", "\\\"", StringComparison.Ordinal))
        );
    }

    private static LobeTable OwnTable(ExportJob job, SphereSet given, SphereSet set)
    {
        job.Warnings.AddRange(TableWarnings.OfUse(given, job.Detail));
        return (LobeTable)(given.Table ?? set.TableOrFit(job.Threads, job.Progress.Silent()));
    }

    private static LobeTable MeanTable(ExportJob job, SphereSet set)
    {
        job.Warn(
            Code.SkyNotStretched,
            "a Godot shader cannot read the sky, so there the reflection is that of the material's mean over azimuth. "
                + "Lamps keep the grain."
        );
        var size = TableSize.For(EnvironmentDetail.High, isIsotropic: true);
        return LobeFitter.Fit(set.AverageOverAzimuth(), size, job.Threads, job.Progress.Silent());
    }

    private static string[] Functions(SphereSet set, Dialect dialect)
    {
        string[] grain = set.IsIsotropic
            ? []
            :
            [
                ShaderSource.Tangent.In(Language),
                Template.Fill("godot-grain.gdshader", ("CARRIER", dialect.GrainDeclaration)),
            ];
        return [set.Stored.Shader.In(Language), .. grain, new ShaderSource(["view-angle"]).In(Language)];
    }

    /// <summary>How a version of Godot lights a surface and spells a resource.</summary>
    public sealed record Dialect(
        string File,
        GodotLighting Lighting,
        Func<int, string> Id,
        string ByteArray,
        string DataHints,
        string ColorHints
    )
    {
        /// <summary>
        /// What carries the tangent from fragment() to light(). Godot 3.2 has no varying for that, and a custom light()
        /// leaves TRANSMISSION unused.
        /// </summary>
        public string Grain { get; init; } = "TRANSMISSION";

        public string GrainDeclaration { get; init; } = "";

        public string ViewMatrix { get; init; } = "INV_CAMERA_MATRIX";

        public static readonly Dialect Three = new(
            "godot3.tres",
            GodotLighting.Three,
            id => $"{id}",
            "PoolByteArray",
            DataHints: "",
            " : hint_albedo"
        );

        // The Compatibility renderer takes ALBEDO as sRGB, and only a source_color suits it and the others alike.
        public static readonly Dialect Four = new(
            "godot4.tres",
            GodotLighting.Four,
            id => $"\"{id}\"",
            "PackedByteArray",
            " : filter_linear, repeat_disable",
            " : source_color, filter_linear, repeat_disable"
        )
        {
            Grain = "grain_tangent",
            GrainDeclaration = "varying highp vec3 grain_tangent;\n",
            ViewMatrix = "VIEW_MATRIX",
        };
    }
}
