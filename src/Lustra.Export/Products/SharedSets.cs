using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Lustra.Materials;

namespace Lustra.Export.Products;

/// <summary>A set's file, with what it was made from and what that lost.</summary>
internal sealed record SetFile(string Name, byte[] Bytes, LustraWarning[] Warnings);

/// <summary>
/// Bakes each base once, however many finishes lie over it. Those are loaded apart, so a base is known by its values.
/// </summary>
internal sealed class SharedSets
{
    private const int Pairs = 2048;

    private readonly Dictionary<string, SetFile> files = [];

    /// <summary>The job's material has neither maps nor a finish that the file is to keep apart.</summary>
    public SetFile Of(ExportJob job)
    {
        string key = Fingerprint(job.Material.Brdf.BlurMirror());
        return files.GetValueOrDefault(key) ?? (files[key] = Bake(job));
    }

    /// <summary>What to call the set under a material's finish, in words that no finish changes.</summary>
    public static string NameOfBase(Material material)
    {
        static string Words(JsonNode? node) =>
            node is JsonObject fields
                ? Words(fields["base"] ?? fields["material"] ?? fields["model"])
                : Path.GetFileName($"{node}".Split(':')[0].TrimEnd('/', '\\'));

        return material.Brdf is Reflectance.Finishes.Finished && material.Source.Model is { } tree
            ? Words(tree.Root)
            : material.Label;
    }

    private static SetFile Bake(ExportJob job)
    {
        SphereSet set = job.AsSet();
        byte[] bytes = set.With(job.TableOf(set)).ToBytes();
        return new(set.Origin.Length > 0 ? set.Origin : job.Material.Label, bytes, [.. job.Warnings]);
    }

    // Half of the pairs close in on the mirror direction, so that no highlight is too narrow to be seen.
    private static string Fingerprint(Brdf brdf)
    {
        var (lights, views, values) = (new Vector3[Pairs], new Vector3[Pairs], new Rgb[Pairs]);
        for (int i = 0; i < Pairs; i++)
        {
            float Spread(float step) => i * step % 1;
            views[i] = Directions.FromDegrees(88 * Spread(0.857f), 360 * Spread(0.734f));
            Vector3 any = Directions.FromDegrees(88 * Spread(0.629f), 360 * Spread(0.539f));
            float pull = i % 2 == 0 ? 0 : 1 - MathF.Pow(0.001f, Spread(0.4619f));
            lights[i] = Vector3.Normalize(Vector3.Lerp(any, views[i] * new Vector3(-1, -1, 1), pull));
        }

        brdf.Evaluate(lights, views, values);
        return OutputGuard.Digest(MemoryMarshal.AsBytes(values.AsSpan()));
    }
}
