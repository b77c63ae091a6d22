namespace Lustra.Capture.Flat.Pictures;

/// <summary>Aligns two hand-held photographs of a plane, coarse to fine, by phase correlation of patches.</summary>
internal static class Alignment
{
    private const int Across = 5,
        LeastMatches = 4;

    /// <summary>Where each pixel of the first is in the second; null if they do not show the same thing.</summary>
    public static Homography? Find(Raster first, Raster second, int threads)
    {
        Vector2 centre = new Vector2(first.Width, first.Height) / 2;
        Homography? found = null;
        for (int step = 1 << int.Log2(Math.Max(Math.Min(first.Width, first.Height) / 160, 1)); step >= 1; step /= 2)
        {
            Raster[] details = Workers.Map(2, threads, i =>
                PhaseCorrelation.Detail((i == 0 ? first : second).Shrunk(step))
            );
            var squares = new Squares(details[0], details[1], step, threads);

            // Phase correlation tolerates only about two degrees of rotation, so try several starting angles.
            foreach (float degrees in found is null ? (float[])[0, 3, -3, 6, -6] : [])
            {
                var (sin, cos) = float.SinCos(float.DegreesToRadians(degrees));
                found ??= squares.Refine(
                    Homography.Similarity(Vector2.UnitX, -centre).Then(Homography.Similarity(new(cos, sin), centre))
                );
            }

            found = found is { } rough ? squares.Refine(rough) ?? rough : null;
        }

        return found;
    }

    private static Homography Through((Vector2 From, Vector2 To) a, (Vector2 From, Vector2 To) b)
    {
        Vector2 from = b.From - a.From,
            to = b.To - a.To,
            turn = new Vector2(Vector2.Dot(from, to), (from.X * to.Y) - (from.Y * to.X)) / from.LengthSquared();
        return Homography.Similarity(turn, a.To - Homography.Similarity(turn, default).Apply(a.From));
    }

    /// <summary>A grid of square patches of the first picture, at one level of its pyramid.</summary>
    private sealed class Squares
    {
        private readonly Raster second;
        private readonly int step,
            side,
            threads;
        private readonly Vector2[] centres;
        private readonly PhaseCorrelation[] spectra;

        public Squares(Raster first, Raster second, int step, int threads)
        {
            (this.second, this.step, this.threads) = (second, step, threads);
            side = PhaseCorrelation.SideFor(first, Math.Min(128, Math.Min(first.Width, first.Height) * 2 / 3));
            Vector2 room = new(first.Width - side, first.Height - side);
            Vector2 CornerOf(int i) => Vector2.Round(room * new Vector2(i % Across, i / Across) / (Across - 1));
            centres = [.. Enumerable.Range(0, Across * Across).Select(i => CornerOf(i) + new Vector2(side / 2))];
            spectra = Workers.Map(centres.Length, threads, i => new PhaseCorrelation(side, at =>
                first.Sample(centres[i] + at)
            ));
        }

        public Homography? Refine(Homography guess)
        {
            (Vector2 Shift, float Height)[] peaks = Workers.Map(centres.Length, threads, i =>
                spectra[i].Find(new(side, at => second.Sample(guess.Apply((centres[i] + at) * step) / step)))
            );
            (Vector2 From, Vector2 To)[] matches =
            [
                .. from i in Enumerable.Range(0, peaks.Length)
                where peaks[i].Height > PhaseCorrelation.Sure
                select (centres[i] * step, (centres[i] + peaks[i].Shift) * step),
            ];
            (Vector2 From, Vector2 To)[] Agreeing(Homography model, float within) =>
                Array.FindAll(matches, match => Vector2.Distance(model.Apply(match.From), match.To) < within * step);

            // A repeating pattern gives false matches, so keep the largest set of inliers to one similarity transform.
            var group = (
                from a in Enumerable.Range(0, matches.Length)
                from b in Enumerable.Range(0, a)
                select Agreeing(Through(matches[a], matches[b]), within: 2)
            ).MaxBy(agreeing => agreeing.Length);
            if (group is null || group.Length < LeastMatches)
            {
                return null;
            }

            // A full homography needs matches in at least three rows and three columns; otherwise fit a similarity.
            bool isSpread =
                group.Length >= 8
                && group.DistinctBy(match => match.From.X).Count() >= 3
                && group.DistinctBy(match => match.From.Y).Count() >= 3;
            return (isSpread ? Homography.Between(group) : Through(group[0], group[^1])).Then(guess);
        }
    }
}
