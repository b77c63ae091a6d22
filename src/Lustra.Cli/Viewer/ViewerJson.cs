using System.Text.Json;
using System.Text.Json.Serialization;

namespace Lustra.Cli.Viewer;

/// <summary>Source-generated JSON for the types that the page exchanges, since NativeAOT lacks reflection.</summary>
[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false,
    Converters = [typeof(LayoutConverter)]
)]
[JsonSerializable(typeof(MaterialRequest))]
[JsonSerializable(typeof(ProductRequest))]
[JsonSerializable(typeof(PartChoice[]))]
[JsonSerializable(typeof(Asset))]
[JsonSerializable(typeof(Asset[]))]
[JsonSerializable(typeof(Note[]))]
internal sealed partial class ViewerJson : JsonSerializerContext;

internal sealed class LayoutConverter()
    : JsonStringEnumConverter<SphereSets.SphereSetLayout>(allowIntegerValues: false);
