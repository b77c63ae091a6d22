using Lustra.Imaging;

namespace Lustra.Rendering;

/// <summary>How an environment's file is read.</summary>
public sealed record EnvironmentOptions
{
    /// <summary>By default the header tells, or else the shape.</summary>
    public EnvironmentLayout? Layout { get; init; }

    /// <inheritdoc cref="ImageOptions.Layer"/>
    public string? Layer { get; init; }
}

/// <summary>The options that diagnostics name.</summary>
internal static class EnvironmentOption
{
    public static OptionName Layout => OptionName.Of<EnvironmentOptions>();
}
