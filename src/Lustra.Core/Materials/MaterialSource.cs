using Lustra.Materials.Maps;
using Lustra.Measured.Lab;

namespace Lustra.Materials;

/// <summary>What is known of a material besides its values. <see cref="Material"/> describes each fact.</summary>
internal sealed record MaterialSource(string Kind, string Label, string Size = "", string Origin = "")
{
    public long? Bytes { get; init; }

    public IReadOnlyList<LustraWarning> Warnings { get; init; } = [];

    public IReadOnlyList<string> Files { get; init; } = [];

    public IReadOnlyList<(string Map, string File, string Note)> Maps { get; init; } = [];

    /// <summary>The flat sample that its maps were captured from, if they all were.</summary>
    public CapturedSample? Sample { get; init; }

    /// <summary>For a model, the tree that it was built from.</summary>
    public ModelTree? Model { get; init; }

    /// <summary>What the loader multiplied it by; null if it did not come through the loader.</summary>
    public float? LoadScale { get; init; }

    /// <summary>The wavelength in nm that its values are of, if they are of only one.</summary>
    public double? OnlyBand { get; init; }

    /// <summary>The spectra of a lab file's readings, before <see cref="LoadScale"/>.</summary>
    public Spectra? Spectra { get; init; }
}
