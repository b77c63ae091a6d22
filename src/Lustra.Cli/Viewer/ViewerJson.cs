using System.Text.Json;
using System.Text.Json.Serialization;

namespace Lustra.Cli.Viewer;

/// <summary>The types that cross to and from the page. The native executable cannot find them by reflection.</summary>
[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false,
    Converters = [typeof(LayoutConverter)]
)]
[JsonSerializable(typeof(MaterialRequest))]
[JsonSerializable(typeof(Asset))]
[JsonSerializable(typeof(Asset[]))]
[JsonSerializable(typeof(Note[]))]
internal sealed partial class ViewerJson : JsonSerializerContext;

internal sealed class LayoutConverter()
    : JsonStringEnumConverter<SphereSets.SphereSetLayout>(allowIntegerValues: false);
