using Lustra.Materials;
using Lustra.Reflectance;

namespace Lustra.Cli;

/// <summary>The option that lets an anisotropic material into a format that holds only isotropic ones.</summary>
internal sealed class AzimuthFlag
{
    private readonly Option<bool> average = Flags.Switch("--average-azimuth", "Average an anisotropic material over all turns about its normal");

    public AzimuthFlag(Command command) => command.Add(average);

    public Brdf Isotropic(ParseResult parsed, Material material, string format) => material.Brdf.IsIsotropic || parsed.GetValue(average)
        ? material.Brdf.AverageOverAzimuth()
        : throw new LustraException(
            $"{material.Source.Label}: the material is anisotropic, and {format} holds only isotropic ones. Add {average.Name} to average it over azimuth.");
}
