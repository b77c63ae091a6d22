using System.Text.Json.Nodes;

namespace Lustra.Files;

internal static class JsonColor
{
    /// <summary>Three numbers; null stands for one that JSON cannot hold.</summary>
    public static JsonArray From(Rgb color) => [Number(color.R), Number(color.G), Number(color.B)];

    public static JsonNode? Number(double value) => float.IsFinite((float)value) ? (float)value : null;
}
