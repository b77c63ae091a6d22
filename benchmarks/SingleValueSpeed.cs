using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Benchmarks;

internal static class SingleValueSpeed
{
    private const int Count = 1 << 19;

    public static void Run()
    {
        Bench.Section(
            "One value at a time",
            """
            One call for each of 524,288 random pairs of directions, on one thread, as a ray tracer calls. The material
            is the default set of `cc_green_malachite`. The baseline puts the pair in one lane of the vector kernel,
            which is how every other material answers such a call.
            """
        );
        Vector3[] lights = Bench.RandomDirections(Count, seed: 1),
            views = Bench.RandomDirections(Count, seed: 2);
        Brdf source = Material.Load(Bench.Data("rgl/cc_green_malachite_rgb.bsdf")).Brdf;
        SphereSet set = SphereSet.Bake(source);
        StoredSet stored = StoredSet.Load(set.ToBytes());
        Rgb[] values = new Rgb[Count];
        Vector3[] vectors = new Vector3[Count];

        double[] times = Bench.Race(
            15,
            () => InOneLane(set, lights, views, values),
            () => InTheLibrary(set, lights, views, values),
            () => InTheRuntime(stored, lights, views, vectors)
        );
        string[] names = ["baseline", "`SphereSet.Evaluate`", "`StoredSet.Evaluate`, in `Lustra.Runtime`"];
        Bench.Table(
            "call | ns a value | share of the baseline's time",
            names.Zip(times, (name, time) => $"{name} | {time * 1e9 / Count:F1} | {time / times[0]:F2}")
        );
    }

    private static void InOneLane(SphereSet set, Vector3[] lights, Vector3[] views, Rgb[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            var light = new Vector3Wide { [0] = lights[i] };
            var view = new Vector3Wide { [0] = views[i] };
            values[i] = set.Evaluate(light, view, default(SurfacePoint))[0];
        }
    }

    private static void InTheLibrary(SphereSet set, Vector3[] lights, Vector3[] views, Rgb[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = set.Evaluate(lights[i], views[i]);
        }
    }

    public static void InTheRuntime(StoredSet set, Vector3[] lights, Vector3[] views, Vector3[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = set.Evaluate(lights[i], views[i]);
        }
    }
}
