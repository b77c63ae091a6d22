using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>A texel for every pixel, as one raster for each unknown.</summary>
internal sealed class TexelGrid(Raster[] rasters)
{
    // Packets that one job takes.
    private const int Batch = 64;

    public TexelGrid(int width, int height)
        : this([.. Enumerable.Range(0, Texel.Count).Select(_ => new Raster(width, height))]) { }

    public Raster[] Rasters => rasters;

    public int Width => rasters[0].Width;

    public int Height => rasters[0].Height;

    public Rgb MeanColor => new(MeanSquare(0), MeanSquare(1), MeanSquare(2));

    /// <summary>Where a pixel lies on the sample, whose picture is one unit wide about the origin, with y up.</summary>
    public static Vector2 PlaceOf(int pixel, int width, int height)
    {
        var (y, x) = Math.DivRem(pixel, width);
        return new Vector2(x + 0.5f - (width / 2f), (height / 2f) - y - 0.5f) / width;
    }

    public static Vector2Wide PlaceOf(WideInt pixels, int width, int height)
    {
        Vector2Wide place = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            place[lane] = PlaceOf(Lane(ref pixels, lane), width, height);
        }

        return place;
    }

    public static void Scatter(Wide values, WideInt pixels, Raster raster)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            raster.Values[Lane(ref pixels, lane)] = Lane(ref values, lane);
        }
    }

    /// <summary>A box filter if it is to be smaller, and otherwise bilinear.</summary>
    public static Raster Resized(Raster raster, int width, int height)
    {
        Vector2 step = new((float)raster.Width / width, (float)raster.Height / height);
        if (step.X < 1 || step.Y < 1)
        {
            return Raster.Of(width, height, i =>
                raster.Sample(new Vector2((i % width) + 0.5f, (i / width) + 0.5f) * step)
            );
        }

        // Transposed after each pass, so that one loop serves both axes.
        static Raster Narrowed(Raster wide, int columns) =>
            Raster.Of(wide.Height, columns, i =>
            {
                var (x, y) = Math.DivRem(i, wide.Height);
                double from = (double)x * wide.Width / columns,
                    to = (x + 1.0) * wide.Width / columns,
                    sum = 0;
                for (int at = (int)from; at < Math.Min(to, wide.Width); at++)
                {
                    sum += wide[at, y] * (Math.Min(at + 1, to) - Math.Max(at, from));
                }

                return (float)(sum / (to - from));
            });

        return Narrowed(Narrowed(raster, width), height);
    }

    /// <summary>Colours are averaged as light is.</summary>
    public TexelGrid Resized(int width, int height) =>
        (width, height) == (Width, Height)
            ? this
            : new([
                .. rasters.Select((raster, i) =>
                    i < Texel.Metallic
                        ? Resized(raster.Map(root => root * root), width, height).Map(MathF.Sqrt)
                        : Resized(raster, width, height)
                ),
            ]);

    public TexelGrid WithMeanColor(Rgb mean)
    {
        Raster Scaled(int c, float factor) => rasters[c].Map(root => root * factor);
        return new([.. rasters.Select((raster, c) => c < 3 ? Scaled(c, MathF.Sqrt(mean[c] / MeanSquare(c))) : raster)]);
    }

    public Texel Read(WideInt pixels)
    {
        Texel texel = default;
        for (int i = 0; i < Texel.Count; i++)
        {
            texel[i] = Gather(rasters[i].Values, pixels);
        }

        return texel;
    }

    public void Write(WideInt pixels, in Texel texel)
    {
        for (int i = 0; i < Texel.Count; i++)
        {
            Scatter(texel[i], pixels, rasters[i]);
        }
    }

    /// <summary>Visits every pixel, a packet at a time. The last packet repeats the last pixel.</summary>
    public void ForEach<T>(int threads, ProgressScope progress, Func<T> makeScratch, Action<WideInt, T> visit)
    {
        const int Stages = 8;
        int pixels = Width * Height,
            packets = PacketCount(pixels),
            jobs = (packets + Batch - 1) / Batch;
        Garbage.Sweep(64L * pixels);

        // Progress is reported between stages, from the caller's thread.
        for (int stage = 0; stage < Stages; stage++)
        {
            int first = jobs * stage / Stages;
            Workers.For((jobs * (stage + 1) / Stages) - first, threads, makeScratch, (job, scratch) =>
            {
                for (int i = (first + job) * Batch; i < Math.Min((first + job + 1) * Batch, packets); i++)
                {
                    visit(Vector.Min(WideInt.Indices + new WideInt(i * Lanes), new(pixels - 1)), scratch);
                }
            });
            progress.Report((stage + 1.0) / Stages);
        }
    }

    /// <summary>What the rig's camera would see, for each photograph.</summary>
    public Image[] Render(Rig rig, int threads)
    {
        Image[] images =
        [
            .. Enumerable.Range(0, rig.Count).Select(_ => new Image(Width, Height, false) { IsDisplayReady = true }),
        ];
        RgbWide[] gains = TexelProblem.GainsOf(rig);
        ForEach(
            threads,
            default,
            () => new Response[rig.Count],
            (pixels, responses) =>
            {
                Texel texel = Read(pixels);
                rig.Respond(PlaceOf(pixels, Width, Height), texel.Normal, texel[Texel.Roughness], responses);
                for (int shot = 0; shot < rig.Count; shot++)
                {
                    RgbWide value = responses[shot].Shade(texel.Color, texel[Texel.Metallic]) * gains[shot];
                    for (int lane = 0; lane < Lanes; lane++)
                    {
                        images[shot].Data[pixels[lane]] = value[lane].ToVector4(1);
                    }
                }
            }
        );
        return images;
    }

    private float MeanSquare(int raster) => rasters[raster].Values.Average(value => value * value);
}
