namespace Lustra.Tests.Support;

/// <summary>The settings of a finish, for the library and for the pages of tests/judges.</summary>
internal sealed record FinishCase(string Name)
{
    public static FinishCase Blue { get; } = new("blue") { Color = new(0.03f, 0.12f, 0.55f) };

    public static FinishCase Rough { get; } = new("rough") { Roughen = 0.15 };

    public static FinishCase Coated { get; } = new("coated") { Coat = 1, CoatRoughness = 0.2 };

    public static FinishCase All { get; } =
        new("all")
        {
            Color = new(0.7f, 0.35f, 0.05f),
            Roughen = 0.25,
            Coat = 0.8,
            CoatRoughness = 0.3,
            CoatIor = 1.45,
            CoatDarkening = 0.6,
        };

    public Rgb? Color { get; init; }

    public double Roughen { get; init; }

    public double Coat { get; init; }

    public double CoatRoughness { get; init; }

    public double CoatIor { get; init; } = 1.6;

    public double CoatDarkening { get; init; } = 1;

    public double Sparkle { get; init; }

    public double FlakeSize { get; init; } = 0.01;

    /// <summary>A model as a MERL table, which has values and no parameters.</summary>
    public static Brdf TableOf(string model)
    {
        var file = new MemoryStream();
        Material.Load(model).Save(file, MaterialFormat.Merl);
        file.Position = 0;
        return Material.Load(file).Brdf;
    }

    public Material Over(Brdf brdf) =>
        new Model("finish")
        {
            ["base"] = new Material(brdf, "base"),
            ["color"] = Color is { } color ? color : (ParameterValue?)null,
            ["roughen"] = Roughen,
            ["coat"] = Coat,
            ["coat-roughness"] = CoatRoughness,
            ["coat-ior"] = CoatIor,
            ["coat-darkening"] = CoatDarkening,
            ["sparkle"] = Sparkle,
            ["flake-size"] = FlakeSize,
        }.Build();

    /// <summary>Each page gives these the names of its own engine.</summary>
    public object ToJs() =>
        new
        {
            color = Color is { } color ? new double[] { color.R, color.G, color.B } : null,
            roughen = Roughen,
            coat = Coat,
            coatRoughness = CoatRoughness,
            coatIor = CoatIor,
            coatDarkening = CoatDarkening,
            sparkle = Sparkle,
            flakeSize = FlakeSize,
        };
}
