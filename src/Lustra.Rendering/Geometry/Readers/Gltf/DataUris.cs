using System.Buffers;
using System.Buffers.Text;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>Keeps a glTF's <c>data:</c> URIs, which may be most of the file, out of its tree of JSON.</summary>
internal static class DataUris
{
    /// <summary>
    /// Gives the Base64 of each buffer and image that has it. In the tree, its URI is a list of its index among those.
    /// </summary>
    public static (JsonObject Root, List<ArraySegment<byte>> Data) ParseAround(ArraySegment<byte> json)
    {
        json = Utf8.IsValid(json) && !json.AsSpan().StartsWith(Encoding.UTF8.Preamble)
            ? json
            : Encoding.UTF8.GetBytes(TextDecoding.Decode([.. json]));
        json = json[..json.AsSpan().TrimEnd((byte)0).Length];
        List<ArraySegment<byte>> data = [];
        var rest = new ArrayBufferWriter<byte>();
        var reader = new Utf8JsonReader(json);
        int copied = 0;
        for (bool isInList = false, isUri = false; reader.Read();)
        {
            if (isUri && reader.TokenType == JsonTokenType.String && reader.ValueSpan.StartsWith("data:"u8))
            {
                // Some writers escape the slashes.
                int start = (int)reader.TokenStartIndex;
                ArraySegment<byte> uri = reader.ValueIsEscaped
                    ? Encoding.UTF8.GetBytes(reader.GetString()!)
                    : json.Slice(start + 1, reader.ValueSpan.Length);
                rest.Write(json[copied..start]);
                rest.Write(Encoding.UTF8.GetBytes($"[{data.Count}]"));
                data.Add(uri[(uri.AsSpan().IndexOf((byte)',') + 1)..]);
                copied = (int)reader.BytesConsumed;
            }

            bool isKey = reader.TokenType == JsonTokenType.PropertyName;
            isInList =
                isKey && reader.CurrentDepth == 1
                    ? reader.ValueTextEquals("buffers") || reader.ValueTextEquals("images")
                    : isInList;
            isUri = isKey && isInList && reader.CurrentDepth == 3 && reader.ValueTextEquals("uri");
        }

        rest.Write(json[copied..]);
        return (JsonNode.Parse(rest.WrittenSpan)!.AsObject(), data);
    }

    /// <summary>Null if it is not Base64.</summary>
    public static ArraySegment<byte>? DecodeInPlace(ArraySegment<byte> text) =>
        Base64.DecodeFromUtf8InPlace(text, out int length) == OperationStatus.Done
            ? text[..length]
            : default(ArraySegment<byte>?);
}
