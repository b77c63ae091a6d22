namespace Lustra.Cli.Options;

/// <summary>The options that turn linear light into a PNG or JPEG.</summary>
internal sealed class DisplayFlags(Command command)
{
    private readonly Option<float?> exposure = command.Value<float?>(
        "--exposure",
        "STOPS",
        "Brighten a PNG or JPEG: 1 doubles, -1 halves",
        text =>
            Flags.Number(text) is >= -60 and <= 60 and var stops
                ? stops
                : throw new FormatException("a number from -60 to 60")
    );

    private readonly Option<ToneMap?> toneMap = command.Choice<ToneMap>(
        "--tone-map",
        "How a PNG or JPEG shows light brighter than white [default: soft]"
    );

    public void Write(ParseResult parsed, string path, Image image) =>
        image.Save(path, parsed.GetValue(exposure) ?? 0, parsed.GetValue(toneMap));
}
