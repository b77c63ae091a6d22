namespace Lustra.Training;

/// <summary>
/// Draws the samples of a fit from a jittered grid of Rusinkiewicz angles, densest near the highlight.
/// </summary>
internal static class TrainingSet
{
    // A multiple of the widest vector.
    private const int HalfStep = 16;

    /// <summary>
    /// For an isotropic fit. It is symmetric about the xz plane, so each value is the mean of the two sides.
    /// </summary>
    public static TrainingPacket[] Sample(Brdf source, int count, int seed, int threads) =>
        OnGrid(source, count, seed, threads, isTurned: false);

    /// <summary>For an anisotropic fit. The azimuths are densest about the tangent and the bitangent.</summary>
    public static TrainingPacket[] SampleTurned(Brdf source, int count, int seed, int threads) =>
        OnGrid(source, count, seed, threads, isTurned: true);

    /// <summary>The PSNR of a BRDF against samples, in dB, under the score's tone curve.</summary>
    public static double Score(Brdf brdf, TrainingPacket[] samples)
    {
        Wide sum = default,
            total = default;
        foreach (ref readonly TrainingPacket packet in samples.AsSpan())
        {
            RgbWide error = ScoreCurve.Apply(brdf.Shade(packet.Light, packet.View, default) * Pi) - packet.Mapped;
            (sum, total) = (sum + ((error * error).Mean * packet.Weight), total + packet.Weight);
        }

        return ScoreCurve.Decibels(Vector.Sum(sum) / (Vector.Sum(total) + Tiny));
    }

    private static TrainingPacket[] OnGrid(Brdf source, int count, int seed, int threads, bool isTurned)
    {
        int halves = HalfStep * Math.Max(1, (int)MathF.Round(MathF.Cbrt(8f * count) / HalfStep));
        int differences = (int)MathF.Sqrt(1.2f * count / halves),
            azimuths = count / halves / differences;
        int packetsInRow = halves / Lanes;
        var packets = new TrainingPacket[packetsInRow * azimuths * differences];
        Workers.For(differences * azimuths, threads, row =>
        {
            for (int column = 0; column < packetsInRow; column++)
            {
                int index = (row * packetsInRow) + column;
                WideInt key = Sobol.Branch(WideInt.Indices + new WideInt(index * Lanes), 3 * seed);
                Vector3Wide point = new(
                    (Counting(column * Lanes) + Sobol.Noise(key)) / halves,
                    ((row % azimuths) + Sobol.Noise(key + WideInt.One)) / azimuths,
                    ((row / azimuths) + Sobol.Noise(key + new WideInt(2))) / differences
                );
                var (light, view, weight) = Place(point, 1f / (packets.Length * Lanes));
                packets[index] = isTurned
                    ? MeasureTurned(source, light, view, weight, key)
                    : MeasureMirrored(source, light, view, weight, key);
            }
        });
        return packets;
    }

    /// <summary>A material's own readings if it has any, and otherwise as <see cref="Sample"/>.</summary>
    public static TrainingPacket[] PreferReadings(Brdf source, int count, int seed, int threads)
    {
        Reading[] readings = [.. source.Readings];
        new Random(seed).Shuffle(readings);
        return readings.Length == 0
            ? Sample(source, count, seed, threads)
            : From(readings.AsSpan(0, Math.Min(count, readings.Length)), reading => reading.View.Z);
    }

    /// <summary>Readings as samples, each with a weight of its own.</summary>
    public static TrainingPacket[] From(ReadOnlySpan<Reading> readings, Func<Reading, float> weight)
    {
        var packets = new TrainingPacket[PacketCount(readings.Length)];
        for (int i = 0; i < packets.Length; i++)
        {
            var (light, view, value) = Reading.Packet(readings, i, out _);
            packets[i] = new(light, view, value * (Pi * light.Z), weight: default);
        }

        for (int i = 0; i < readings.Length; i++)
        {
            Lane(ref packets[i / Lanes].Weight, i % Lanes) = weight(readings[i]);
        }

        return packets;
    }

    /// <summary>As one packet of <see cref="Sample"/>, at a point that <see cref="PlaceBySide"/> takes.</summary>
    public static TrainingPacket SampleAt(Brdf source, in Vector3Wide point, float share, int firstKey)
    {
        var (light, view, weight) = PlaceBySide(point, share);
        return MeasureMirrored(source, light, view, weight, WideInt.Indices + new WideInt(firstKey));
    }

    /// <summary>
    /// The directions at a point of the unit cube, and its weight. Here y follows an aligned set's own y and not phi_d,
    /// so that a line along an axis of the cube is a line along an axis of the set.
    /// </summary>
    public static (Vector3Wide Light, Vector3Wide View, Wide Weight) PlaceBySide(in Vector3Wide point, float share) =>
        Place(point, share, followsSide: true);

    private static (Vector3Wide Light, Vector3Wide View, Wide Weight) Place(
        in Vector3Wide point,
        float share,
        bool followsSide = false
    )
    {
        Wide thetaHalf = Square(point.X) * (Pi / 2),
            thetaDifference = point.Z * (Pi / 2);
        var (sinHalf, cosHalf) = SinCos(thetaHalf);
        var (sinDifference, cosDifference) = SinCos(thetaDifference);

        // Both directions clear the horizon only within this angle of phi_d = 90 degrees.
        Wide sinReach = Min(cosHalf * cosDifference / Max(sinHalf * sinDifference, Tiny), 1);

        // The sine and cosine of phi_d - 90 degrees, and half the derivative of that angle by y.
        Wide sin,
            cos,
            stretch;
        if (followsSide)
        {
            var (side, sideSlope) = SinCos((point.Y - 0.5f) * Pi);
            sin = side * sinReach;
            cos = SafeSqrt(1 - Square(sin));
            stretch = Pi / 2 * Min(sinReach * sideSlope / Max(cos, Tiny), 1);
        }
        else
        {
            stretch = Atan2(sinReach, SafeSqrt(1 - Square(sinReach)));
            (sin, cos) = SinCos(stretch * ((2 * point.Y) - 1));
        }

        var (light, view) = HalfDifference.ToDirections(
            sinHalf,
            cosHalf,
            new Vector3Wide(-sinDifference * sin, sinDifference * cos, cosDifference)
        );

        // The Jacobian of the mapping, times the cosine with which a ball shows this view.
        return (light, view, view.Z * sinHalf * point.X * stretch * (4 * share));
    }

    private static TrainingPacket MeasureTurned(
        Brdf source,
        Vector3Wide light,
        Vector3Wide view,
        Wide weight,
        WideInt key
    )
    {
        // The grid has phi_d from 0 to 180 degrees, and half the samples take its other side.
        Wide hand = Select(Sobol.Noise(~key - WideInt.One) < 0.5f, Wide.One, -Wide.One);
        var (turn, stretch) = Grain.Crowd(2 * Pi * Sobol.Noise(~key));
        var (sin, cos) = SinCos(turn);
        light = (light with { Y = light.Y * hand }).TurnedAboutZ(sin, cos);
        view = (view with { Y = view.Y * hand }).TurnedAboutZ(sin, cos);
        return Packet(source, light, view, source.Evaluate(light, view, default), weight * stretch);
    }

    private static TrainingPacket MeasureMirrored(
        Brdf source,
        Vector3Wide light,
        Vector3Wide view,
        Wide weight,
        WideInt key
    )
    {
        if (!source.IsIsotropic)
        {
            var (sin, cos) = SinCos(2 * Pi * Sobol.Noise(~key));
            (light, view) = (light.TurnedAboutZ(sin, cos), view.TurnedAboutZ(sin, cos));
        }

        RgbWide value =
            source.Evaluate(light, view, default)
            + source.Evaluate(light with { Y = -light.Y }, view with { Y = -view.Y }, default);
        return Packet(source, light, view, value * 0.5f, weight);
    }

    private static TrainingPacket Packet(Brdf source, Vector3Wide light, Vector3Wide view, RgbWide value, Wide weight)
    {
        RgbWide pixel = value.NonNegative() * (light.Z * Pi);
        Mask usable = Brdf.AboveHorizon(light, view) & source.HasData(light, view) & (pixel.Mean < float.MaxValue);
        Vector3Wide normal = new(Vector3.UnitZ);
        (light, view) = (Vector3Wide.Select(usable, light, normal), Vector3Wide.Select(usable, view, normal));
        return new(light, view, pixel.Where(usable), Where(usable, weight));
    }
}
