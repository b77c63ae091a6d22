using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Measured.Lab;

namespace Lustra.Materials.Maps;

/// <summary>What a captured sample's document records of the sphere sets that were fitted beside its maps.</summary>
/// <param name="Psnr">Of their prediction of held-out photographs, in dB.</param>
/// <param name="Gain">That, less the score of the maps.</param>
internal sealed record MeasuredSets(double Psnr, double Gain)
{
    public const string Folder = "measured",
        MaterialFile = $"{Folder}/material.json";

    /// <summary>From this gain in dB, the sets take the place of the maps.</summary>
    public const double LeastGain = 0.1;

    /// <summary>The maps that the sets stand for. The others serve both.</summary>
    public static readonly string[] Replaced = ["basecolor.png", "roughness.png", "metallic.png"];

    /// <summary>The SHA-256 of each of those, as it was saved.</summary>
    public string[] Digests { get; init; } = [];

    public bool Gains => Gain >= LeastGain;

    public static string DigestOf(byte[] file) => Convert.ToHexStringLower(SHA256.HashData(file));

    /// <summary>Null unless the record has both scores.</summary>
    public static MeasuredSets? Read(JsonElement record) =>
        (record.At("psnr").Number(), record.At("gain").Number()) is ({ } psnr, { } gain)
            ? new(psnr, gain) { Digests = Array.ConvertAll(Replaced, name => record.At("sha256").At(name).Text()) }
            : null;

    public JsonObject ToJson() =>
        new()
        {
            ["psnr"] = Math.Round(Psnr, 2),
            ["gain"] = Gain,
            ["sha256"] = new JsonObject(
                Replaced.Zip(Digests, (name, digest) => KeyValuePair.Create<string, JsonNode?>(name, digest))
            ),
        };
}
