using System.Runtime.InteropServices;
using Lustra.Geometry;
using Lustra.Rendering;

namespace Lustra.Benchmarks;

internal static class TracingSpeed
{
    private const int Side = 768;

    public static void Run()
    {
        Bench.Section(
            "Tracing",
            """
            Nearest hits on the Stanford bunny, on one thread, against Debian's Embree 3 (`libembree3-3`) with the same
            rays, one at a time. Camera rays fill a 768 x 768 frame. Random rays start anywhere in the bunny's bounding
            cube and go any way.
            """
        );
        if (!NativeLibrary.TryLoad(Embree.Library, out _))
        {
            Bench.Paragraph("Not measured: Embree 3 is not installed.");
            return;
        }

        Mesh mesh = Mesh.Load(Bench.Data("meshes/stanford-bunny.obj"));
        var camera = new Camera(new() { Width = Side, Height = Side }, mesh, elevation: 0, hasFloor: false);
        var random = new Random(1);
        Vector3 InCube() =>
            (new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle()) * 1.5f) - new Vector3(0.75f);

        using var embree = new Embree(mesh.Positions);
        Bench.Table(
            "rays | Lustra, millions a second | Embree, millions a second | times Embree's speed | rays that disagree",
            [
                "camera | "
                    + Race(
                        mesh.GetBvh(0),
                        embree,
                        [
                            .. Enumerable
                                .Range(0, Side * Side)
                                .Select(i => camera.Ray((i % Side) + 0.5f, (i / Side) + 0.5f)),
                        ]
                    ),
                "random | "
                    + Race(
                        mesh.GetBvh(0),
                        embree,
                        [
                            .. Bench
                                .RandomDirections(Side * Side, seed: 2)
                                .Select((d, i) => (InCube(), i % 2 == 0 ? d : -d)),
                        ]
                    ),
            ]
        );
    }

    private static string Race(Bvh bvh, Embree embree, (Vector3 Origin, Vector3 Direction)[] rays)
    {
        int[] ours = new int[rays.Length],
            theirs = new int[rays.Length];
        double[] times = Bench.Race(
            9,
            () =>
            {
                for (int i = 0; i < rays.Length; i++)
                {
                    ours[i] = bvh.Intersect(rays[i].Origin, rays[i].Direction, float.MaxValue, out Hit hit)
                        ? hit.Triangle
                        : -1;
                }
            },
            () =>
            {
                for (int i = 0; i < rays.Length; i++)
                {
                    theirs[i] = embree.Intersect(rays[i].Origin, rays[i].Direction);
                }
            }
        );
        return $"{rays.Length / times[0] / 1e6:F1} | {rays.Length / times[1] / 1e6:F1} | {times[1] / times[0]:F2} | "
            + $"{ours.Zip(theirs).Count(pair => pair.First != pair.Second)}";
    }
}
