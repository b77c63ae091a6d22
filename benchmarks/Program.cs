// Prints docs/figures.md, or only the sections that are named.
using System.Runtime.InteropServices;
using Lustra.Benchmarks;

(string Name, Action Run)[] sections =
[
    ("quality", SetQuality.Run),
    ("levels", LevelQuality.Run),
    ("environment", EnvironmentQuality.Run),
    ("frames", EnvironmentSpeed.Run),
    ("godot", GodotQuality.Run),
    ("gpu", GpuSpeed.Run),
    ("grain", GrainQuality.Run),
    ("rectangles", RectangleQuality.Run),
    ("finishes", FinishQuality.AgainstModels),
    ("live-finishes", FinishQuality.InThree),
    ("finish-frames", FinishSpeed.Run),
    ("gpu-finishes", GpuSpeed.WithFinishes),
    ("products", ProductFigures.InThree),
    ("large-products", ProductFigures.Large),
    ("blender", BlenderQuality.Run),
    ("fits", FitQuality.Run),
    ("gltf", FittedExportQuality.Gltf),
    ("materialx", FittedExportQuality.MaterialX),
    ("waves", WaveQuality.Run),
    ("openpbr", OpenPbrQuality.Run),
    ("microgeometry", MicrogeometryQuality.Run),
    ("capture", CaptureQuality.Run),
    ("flat", FlatQuality.Run),
    ("flat-speed", FlatSpeed.Run),
    ("pictures", PictureQuality.Run),
    ("native", NativeSpeed.Run),
    ("viewer", ViewerSpeed.Run),
    ("shading", ShadingSpeed.Run),
    ("single", SingleValueSpeed.Run),
    ("shaders", ShaderSpeed.Run),
    ("models", ModelSpeed.Run),
    ("tracing", TracingSpeed.Run),
    ("commands", CommandSpeed.Run),
    ("scaling", Scaling.Run),
    ("sweeps", Sweeps.Run),
];
if (!Directory.Exists(Bench.Data("rgl")) || args.Except(sections.Select(section => section.Name)).Any())
{
    Console.Error.WriteLine(
        "Set LUSTRA_DATA to the data folder, and name any of: "
            + $"{string.Join(", ", sections.Select(section => section.Name))}."
    );
    return 2;
}

string? processor = File.Exists("/proc/cpuinfo")
    ? File.ReadLines("/proc/cpuinfo")
        .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
        ?.Split(':')[1]
        .Trim()
    : null;
Console.WriteLine("# Figures");
Bench.Paragraph(
    $"""
    This page has Lustra's scores and times, each with the way it was measured. A score is in decibels, and higher is
    closer; [Terms](terms.md) explains the words.
    `dotnet run --project benchmarks > docs/figures.md` writes this page; it needs the
    [test data](development.md#test-data).
    Measured on {Environment.ProcessorCount} cores of {processor ?? $"{RuntimeInformation.ProcessArchitecture}"},
    {Vector<float>.Count} floats a vector, {RuntimeInformation.FrameworkDescription}.
    The section on a GPU names its own machine.
    Times are the best of several runs. They vary with the machine, so rely on the ratios.
    """
);
foreach (var (_, run) in sections.Where(section => args.Length == 0 || args.Contains(section.Name)))
{
    run();
}

return Environment.ExitCode;
