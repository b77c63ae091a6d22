using Lustra.Imaging;

namespace Lustra.Benchmarks;

/// <summary>The default picture's time and error.</summary>
internal static class PictureQuality
{
    public static void Run()
    {
        Bench.Section(
            "The default picture",
            """
            `lustra render MATERIAL -o picture.png`, with the .NET tool. The error is the root mean square difference
            from the converged picture, in the PNG's levels of 0 to 255. It is found from two undenoised renders with
            seeds of their own, of 64 samples, or 32 for marble: the mean product of a picture's differences from the
            two holds none of their noise.
            """
        );
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("lustra-bench-");
        (string Name, string Material, int Samples)[] subjects =
        [
            ("`gold`", "gold", 64),
            ("`car-paint`", "car-paint", 64),
            ("`marble`", "marble", 32),
            ("the maps of `factory_wall`", Bench.Data("maps/factory_wall"), 64),
        ];
        string Measure((string Name, string Material, int Samples) subject)
        {
            (Vector3[] Levels, double Seconds) Render(params string[] flags)
            {
                string path = Path.Combine(scratch.FullName, "picture.png");
                double seconds = Bench.Race(1, () =>
                    Builds.Run(Builds.Tool, ["render", subject.Material, "-o", path, .. flags])
                )[0];
                return (
                    Array.ConvertAll(Image.Load(path).Data, pixel =>
                        Rgb.From(pixel).Map(channel => Srgb.ToByte(channel)).ToVector3()
                    ),
                    seconds
                );
            }

            var (levels, seconds) = Render();
            Vector3[] first = Render($"--samples={subject.Samples}", "--seed=1", "--no-denoise").Levels,
                second = Render($"--samples={subject.Samples}", "--seed=2", "--no-denoise").Levels;
            double squared = levels.Select((level, i) => Vector3.Dot(level - first[i], level - second[i])).Average();
            return $"{subject.Name} | {seconds:F1} | {Math.Sqrt(squared / 3):F2}";
        }

        Bench.Table("material | seconds | error", subjects.Select(Measure));
        scratch.Delete(recursive: true);
    }
}
