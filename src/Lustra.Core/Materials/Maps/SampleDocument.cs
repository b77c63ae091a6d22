using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Measured.Lab;

namespace Lustra.Materials.Maps;

/// <summary>A photograph that a solve did not see. Its picture and that solve's prediction lie with the maps.</summary>
/// <param name="Name">The name of the file that it was.</param>
/// <param name="Psnr">Of the prediction, in dB.</param>
/// <param name="Light">Toward the light, from the middle of the sample; null if it was no single lamp.</param>
/// <param name="Camera">With its flash, in widths of the photograph; null if it was far away and above.</param>
/// <param name="IsPatches">Whether the solve saw the rest of it, which is black in the picture.</param>
internal sealed record HeldOutPhoto(string Name, double Psnr, Vector3? Light, Vector3? Camera, bool IsPatches)
{
    /// <summary>The intensity of that light at the sample's middle, at which the maps are as bright as it.</summary>
    public float Intensity { get; init; } = 1;
}

/// <summary>What the images of a captured sample cannot say. docs/formats.md describes the file.</summary>
/// <param name="Size">The width and height of what the maps show.</param>
/// <param name="Depth">From black to white in the height map.</param>
/// <param name="IsInMeters">Otherwise the unit is the sample's width.</param>
/// <param name="Tiles">Whether the maps repeat without a seam.</param>
internal sealed record SampleDocument(Vector2 Size, float Depth, bool IsInMeters, bool Tiles)
{
    public const string FileName = "sample.json",
        NormalsFile = "nor_gl.png",
        HeightFile = "height.png",
        OcclusionFile = "ao.png",
        PhotographFile = "held-out/photograph.png",
        PredictionFile = "held-out/prediction.png";

    private const string VersionKey = "lustraSample";
    private const int Version = 1,
        MaxBytes = 1 << 16;

    public HeldOutPhoto? HeldOut { get; init; }

    public MeasuredSets? Measured { get; init; }

    public static bool Recognizes(InputFile file) => LabJson.HasKeys(file, VersionKey);

    /// <summary>The document of a folder; null if it has none.</summary>
    public static SampleDocument? In(string folder, MaterialFiles files) =>
        Path.Combine(folder, FileName) is var path
        && files.HasFile(path)
        && files.LengthOf(path) <= MaxBytes
        && files.Open(path) is var file
        && Recognizes(file)
            ? file.Parse("JSON", () => Read(file))
            : null;

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(JsonText.Format(ToJson()) + "\n");

    public JsonObject ToJson()
    {
        static JsonArray? List(Vector3? vector) => vector is { } v ? new JsonArray(v.X, v.Y, v.Z) : null;

        JsonObject root = new()
        {
            [VersionKey] = Version,
            ["unit"] = IsInMeters ? "m" : "width",
            ["width"] = Size.X,
            ["height"] = Size.Y,
            ["depth"] = Depth,
            ["tiles"] = Tiles,
        };
        if (HeldOut is { } photo)
        {
            root["heldOut"] = new JsonObject
            {
                ["name"] = photo.Name,
                ["psnr"] = Math.Round(photo.Psnr, 2),
                ["light"] = List(photo.Light),
                ["camera"] = List(photo.Camera),
                ["intensity"] = photo.Intensity,
                ["patches"] = photo.IsPatches,
            };
        }

        if (Measured is not null)
        {
            root["measured"] = Measured.ToJson();
        }

        return root;
    }

    private static SampleDocument Read(InputFile file)
    {
        JsonElement root = LabJson.Parse(file),
            photo = root.At("heldOut");
        if (root.At(VersionKey).Number() != Version)
        {
            throw file.Error(
                Code.LaterVersion,
                $"its format version is not {Version}, which this release reads. Update Lustra, or remove the file."
            );
        }

        float Length(string key, double least) =>
            root.At(key).Number() is { } length && length >= least && length <= 1e4
                ? (float)length
                : throw file.Error($"its '{key}' is no number from {Wording.Number(least)} to 10000. Write one.");

        Vector3? Place(string key) =>
            Array.ConvertAll(photo.At(key).Items(), item => item.Number()) is [{ } x, { } y, > 0 and { } z]
            && new Vector3((float)x, (float)y, (float)z) is var place
            && float.IsNormal(place.LengthSquared())
                ? place
                : null;

        bool isInMeters = root.At("unit").Text() switch
        {
            "m" => true,
            "width" => false,
            _ => throw file.Error("its 'unit' is neither \"m\" nor \"width\". Write one of them."),
        };
        static bool IsTrue(JsonElement flag) => flag.ValueKind == JsonValueKind.True;
        return new(
            new(Length("width", 1e-6), Length("height", 1e-6)),
            Length("depth", 0),
            isInMeters,
            IsTrue(root.At("tiles"))
        )
        {
            Measured = MeasuredSets.Read(root.At("measured")),
            HeldOut = photo.At("psnr").Number() is { } psnr
                ? new(photo.At("name").Text(), psnr, Place("light"), Place("camera"), IsTrue(photo.At("patches")))
                {
                    Intensity = (float)Math.Clamp(photo.At("intensity").Number() ?? 1, 0, 1e4),
                }
                : null,
        };
    }
}
