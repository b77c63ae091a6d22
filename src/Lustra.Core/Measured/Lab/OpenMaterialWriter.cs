using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using static System.FormattableString;

namespace Lustra.Measured.Lab;

/// <summary>Writes the table that <see cref="OpenMaterialReader"/> reads.</summary>
internal static class OpenMaterialWriter
{
    // Three plateaus with steep sides, in nm, so that a reader that joins the samples by lines sees the right colour.
    private static readonly float[] Wavelengths = [400, 445, 485, 495, 540, 585, 595, 640, 690];

    private static readonly Matrix4x4 ToPlateaus = InvertPlateaus();

    private static readonly LustraWarning Blurred = new(
        Code.TableResampled,
        "the steps of an OpenMATERIAL table blur this highlight by up to 4 degrees. Its albedo is kept."
    );

    /// <summary>Warns if the highlight is so narrow that the table's steps blur it.</summary>
    public static LustraWarning[] Losses(Brdf brdf)
    {
        float At(double view) => brdf.Evaluate(Directions.FromDegrees(30, 0), Directions.FromDegrees(view, 180)).Max;

        return ((int[])[30, -30]).Any(peak => At(peak + 2.5) < 0.75f * At(peak)) ? [Blurred] : [];
    }

    /// <summary>
    /// Takes an isotropic material without a perfect mirror, and its wavelength in nm if it has only one. The file
    /// itself says that its spectrum is made up, and what its user must add.
    /// </summary>
    public static void Write(Stream stream, Brdf brdf, string name, string origin, double? onlyBand)
    {
        var exits = ExitGrid.For(brdf);
        (float Light, float View, float Azimuth)[] grid =
        [
            .. from light in exits.Incidences
            from view in exits.Zeniths
            from azimuth in exits.Azimuths
            select (light, view, azimuth),
        ];
        Rgb[] colors = [.. exits.Incidences.SelectMany(exits.Tabulate)];
        double[] bands = onlyBand is { } band ? [band] : Array.ConvertAll(Wavelengths, nm => (double)nm);
        string rows = string.Join(
            ",\n",
            from nm in bands.Index()
            from cell in grid.Zip(colors)
            let value = onlyBand is null ? Plateaus(cell.Second)[nm.Index / 3] : cell.Second.G
            let angles = $"{Radians(cell.First.Light)},{Radians(cell.First.View)},{Radians(cell.First.Azimuth)}"
            select Invariant($"[{Metres(nm.Item)},{angles},{Math.Max(value, 0):G5}]")
        );
        var metadata = new JsonObject
        {
            ["name"] = name,
            ["description"] =
                (onlyBand is null ? "The spectrum is made up to match a colour, and is no measurement. " : "")
                + "Fill in the authors, copyrights and license.",
            ["uuid"] = Identifier(name + rows),
            ["materialVersion"] = "1.0.0",
            ["openMaterial3dVersion"] = "1.0.0",
            ["copyrights"] = new JsonArray("unknown"),
            ["license"] = "NOASSERTION",
            ["authors"] = new JsonArray("unknown"),
            ["sources"] = $"Tabulated by Lustra from {origin}",
        };
        stream.Write(
            Encoding.UTF8.GetBytes(
                $"{{\n\"metadata\": {JsonText.Format(metadata).TrimEnd()},\n\"brdf\": {{\n"
                    + $"\"wavelengths\": [{string.Join(',', bands.Select(Metres))}],\n"
                    + $"\"lookupTable\": [\n{rows}\n]\n}}\n}}\n"
            )
        );
    }

    private static string Metres(double nm) => Invariant($"{nm * 1e-9:0.######e0}");

    // Rounded down, since the schema's bound on a full turn is.
    private static string Radians(float degrees) =>
        Invariant($"{Math.Floor(double.DegreesToRadians(degrees) * 1e6) / 1e6}");

    // A UUID of version 8 (RFC 9562) from the content, so that one material always gives one file.
    private static string Identifier(string content)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(content))[..16];
        (hash[6], hash[8]) = ((byte)((hash[6] & 0x0F) | 0x80), (byte)((hash[8] & 0x3F) | 0x80));
        return new Guid(hash, bigEndian: true).ToString();
    }

    private static Vector4 Plateaus(Rgb color) => Vector4.Transform(color.ToVector4(), ToPlateaus);

    private static Matrix4x4 InvertPlateaus()
    {
        Vector4[] colors =
        [
            .. Colorimetry.RgbWeights(Wavelengths).Chunk(3).Select(band => (band[0] + band[1] + band[2]).ToVector4(0)),
        ];
        Matrix4x4.Invert(Matrix4x4.Create(colors[0], colors[1], colors[2], Vector4.UnitW), out Matrix4x4 inverse);
        return inverse;
    }
}
