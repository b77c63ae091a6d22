namespace Lustra.Benchmarks;

internal static class LargeMeshes
{
    public static void Run()
    {
        Bench.Section(
            "Large meshes",
            """
            The whole `render` command on a bumpy torus in OBJ, without normals, at 512 x 512 with one sample and one light with shadows.
            """
        );
        string folder = Directory.CreateTempSubdirectory("lustra-bench-").FullName,
            mesh = Path.Combine(folder, "torus.obj");
        Bench.Table(
            "triangles | seconds | MB",
            ((int[])[500, 1000, 1582]).Select(side =>
            {
                WriteTorus(mesh, side);
                string[] arguments =
                [
                    "render",
                    "gold",
                    "--mesh",
                    mesh,
                    "--size",
                    "512",
                    "--samples",
                    "1",
                    "--light",
                    "40",
                    "-o",
                    Path.Combine(folder, "out.png"),
                ];
                return $"{2 * side * side:N0} | {CommandSpeed.Time(rounds: 2, arguments)}";
            })
        );
        Directory.Delete(folder, recursive: true);
    }

    private static void WriteTorus(string path, int side)
    {
        using var file = new StreamWriter(path);
        for (int i = 0; i < side * side; i++)
        {
            double u = 2.0 * (i / side) / side,
                v = 2.0 * (i % side) / side,
                tube = 0.4 + (0.02 * double.SinPi(40 * u) * double.SinPi(20 * v));
            double radius = 1 + (tube * double.CosPi(v));
            file.WriteLine($"v {radius * double.CosPi(u):F6} {radius * double.SinPi(u):F6} {tube * double.SinPi(v):F6}");
        }

        int Index(int row, int column) => (row % side * side) + (column % side) + 1;

        for (int i = 0; i < side * side; i++)
        {
            var (row, column) = Math.DivRem(i, side);
            file.WriteLine($"f {Index(row, column)} {Index(row + 1, column)} {Index(row + 1, column + 1)}");
            file.WriteLine($"f {Index(row, column)} {Index(row + 1, column + 1)} {Index(row, column + 1)}");
        }
    }
}
