using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Lustra.Runtime;

namespace Lustra.SphereSets;

/// <summary>
/// The keys that turn a KTX2 texture into a sphere set. Their JSON is terse, as it counts against the byte budget.
/// </summary>
internal static class SetWriter
{
    private const int MaxOriginBytes = 64;

    public static string Shorten(string origin)
    {
        string text = string.Concat(Wording.Excerpt(origin, MaxOriginBytes).EnumerateRunes());
        for (int length = MaxOriginBytes; Encode(text).EncodedUtf8Bytes.Length > MaxOriginBytes; length--)
        {
            text = Wording.Excerpt(text, Math.Min(length, text.Length));
        }

        return text;
    }

    public static Ktx2Entry[] Entries(SphereSet set)
    {
        Ktx2Entry metadata = new(SetReader.MetadataKey, Metadata(set));
        Ktx2Entry? levels = set.Stored.FileLevels is { File: { } file } ? new(SetReader.LevelsKey, file) : null;
        return [.. new[] { metadata, levels, set.Table?.Entry }.OfType<Ktx2Entry>()];
    }

    private static byte[] Metadata(SphereSet set)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteNumber("version", set.Stored.FileLevels is null ? SetReader.PlainVersion : SetReader.Version);
            json.WriteString("layout", set.Stored.Layout);
            json.WriteString("origin", Encode(set.Origin));
            foreach (var (name, value) in set.Stored.Fields)
            {
                if (value is float[] numbers)
                {
                    WriteNumbers(json, name, numbers);
                }
                else
                {
                    json.WriteString(name, (string)value);
                }
            }

            json.WriteEndObject();
        }

        return [.. buffer.WrittenSpan, 0];
    }

    private static JsonEncodedText Encode(string text) =>
        JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);

    private static void WriteNumbers(Utf8JsonWriter json, string name, IEnumerable<float> numbers)
    {
        json.WriteStartArray(name);
        foreach (float number in numbers)
        {
            json.WriteNumberValue(number);
        }

        json.WriteEndArray();
    }
}
