using Lustra.Measured;

namespace Lustra.Cli.Options;

/// <summary>The options that every command with a MATERIAL has, and the loading that honours them.</summary>
internal static class MaterialFlags
{
    private const string AnglesFlag = "--csv-angles",
        CosineFlag = "--csv-cosine",
        ScaleFlag = "--scale",
        WavelengthFlag = "--wavelength",
        ZenithFlag = "--zenith",
        RowsFlag = "--rows",
        SampleFlag = "--sample",
        UtiaFlag = "--utia-encoding",
        MapsFlag = "--maps";

    public static Command WithMaterialFlags(this Command command)
    {
        command.Choice<AngleUnit>(AnglesFlag, "The unit of a CSV file's angles, if it does not say");
        command.Choice<CosineFactor>(CosineFlag, "Which cosine a table's values hold; 'included' is the light's");
        command.Value(ScaleFlag, "N|tis", "Multiply the stored values by N, or scale a Zemax file to its TIS", Scale);
        command.Real(WavelengthFlag, "NM", "Read one band of a spectral file, as grey");
        FlagNames.Azimuth.Create(command, "The side from which a table counts the view's azimuth");
        command.Choice<ZenithAngles>(ZenithFlag, "Which of a table's angles are zeniths, or elevations");
        FlagNames.Zeros.Create(command, "Whether a lab file's zeros are black, or gaps to fill in");
        command.Text(RowsFlag, "COLUMN=VALUE", "Read only these rows or this sheet, or 'all'");
        command.Whole(SampleFlag, "The sample to read from a CUReT file", min: 1);
        command.Choice<UtiaEncoding>(UtiaFlag, "How a UTIA file's values are decoded");
        command.Text(MapsFlag, "WORDS", "The material, variant or size to take from a folder of maps or a .mtlx");
        FlagNames.Normals.Create(command, "Of the normal map in a folder [default: as the names suggest]");
        return command;
    }

    /// <summary>Not for worker threads: the parser builds its index of names on first use, with no lock.</summary>
    public static LoadOptions ReadLoadOptions(this ParseResult parsed) =>
        (parsed.GetValue<LoadOptions?>(ScaleFlag) ?? new()) with
        {
            CsvAngles = parsed.GetValue<AngleUnit?>(AnglesFlag),
            CsvCosine = parsed.GetValue<CosineFactor?>(CosineFlag),
            Wavelength = parsed.GetValue<float?>(WavelengthFlag),
            AzimuthFromMirror = FlagNames.Azimuth.Read(parsed),
            Zenith = parsed.GetValue<ZenithAngles?>(ZenithFlag),
            ZerosAreGaps = FlagNames.Zeros.Read(parsed),
            Rows = parsed.GetValue<string?>(RowsFlag),
            Sample = parsed.GetValue<int?>(SampleFlag),
            UtiaEncoding = parsed.GetValue<UtiaEncoding?>(UtiaFlag),
            Maps = parsed.GetValue<string?>(MapsFlag),
            NormalsAreDirectX = FlagNames.Normals.Read(parsed),
        };

    public static Material LoadMaterial(this ParseResult parsed, string text, Terminal terminal) =>
        Load(text, parsed.ReadLoadOptions(), terminal);

    public static Material Load(string text, LoadOptions options, Terminal terminal)
    {
        var material = Material.Load(text, options);
        terminal.Warn(material.Warnings, $"{text}: ");
        return material;
    }

    /// <summary>
    /// Beside a measurement, a scale is meant for that alone: its fit or its set has the scale in it already.
    /// </summary>
    public static Material[] LoadMaterials(this ParseResult parsed, string[] texts, Terminal terminal)
    {
        static bool IsMeasurement(Material material) =>
            material.Kind is not ("model" or "preset" or "maps" or "mtlx" or "sphere-set");

        LoadOptions options = parsed.ReadLoadOptions();
        Material[] all = Array.ConvertAll(texts, text => Material.Load(text, options));
        bool isMixed = options.Scale != 1 && all.Any(IsMeasurement);
        all =
        [
            .. all.Zip(texts, (material, text) =>
                isMixed && !IsMeasurement(material) ? Material.Load(text, options with { Scale = 1 }) : material
            ),
        ];

        // A flag that one of them had a use for was not given in vain.
        LustraWarning[] common = [.. all.SelectMany(m => m.Warnings).Where(w => all.All(m => m.Warnings.Contains(w)))];
        foreach (var (material, text) in all.Zip(texts))
        {
            terminal.Warn(
                material.Warnings.Where(w => w.Kind != DiagnosticCode.OptionUnused || common.Contains(w)),
                $"{text}: "
            );
        }

        return all;
    }

    private static LoadOptions Scale(string text) =>
        text.ToLowerInvariant() switch
        {
            "tis" => new() { ScaleToTis = true },
            "1/pi" => new() { Scale = 1 / MathF.PI },
            _ => new() { Scale = Flags.Number(text) },
        };
}
