namespace Lustra.Capture;

/// <summary>Checks a list of lights against the ball's shading, and fixes its axes and order.</summary>
internal sealed class StatedLights
{
    private static readonly Phrase Overrule = $"Fix the list, or ignore it with {CaptureOption.IgnoresLights}.";

    // Degrees between stated and estimated directions: the most for one valid light, and for the median of a list.
    private const float MaxError = 20,
        UsualError = 10;

    // The cosine of PHI 105. From further behind, the lit crescent is too thin to estimate a direction from.
    private const float MinReadable = -0.26f;

    // All permutations and signs of the axes: the identity first, and then the smallest changes.
    private static readonly (string Words, Func<Vector3, Vector3> Map)[] Conventions =
    [
        .. from order in "xyz yxz xzy zyx yzx zxy".Split(' ')
        from signs in "+++ +-+ -++ --+ --- ++- +-- -+-".Split(' ')
        select (
            string.Join(", ", signs.Zip(order, (sign, axis) => $"{sign}{axis}".TrimStart('+'))),
            (Func<Vector3, Vector3>)(
                light => new([.. signs.Zip(order, (sign, axis) => (sign == '+' ? 1 : -1) * light[axis - 'x'])])
            )
        ),
    ];

    private readonly string path;
    private readonly (string Name, BallImage Ball)[] photos;
    private readonly Vector3[] seen;

    /// <summary>Each photograph has a stated direction, and one that <see cref="LightFinder"/> has seen.</summary>
    public StatedLights(string path, Vector3[] stated, (string Name, BallImage Ball)[] photos, Vector3[] seen)
    {
        (this.path, this.photos, this.seen) = (Path.TrimEndingDirectorySeparator(path), photos, seen);
        (Directions, Rows) = (stated, [.. Enumerable.Range(0, stated.Length)]);
        MatchAxes();
        MatchOrder();
    }

    /// <summary>For each photograph, its light.</summary>
    public Vector3[] Directions { get; private set; }

    /// <summary>For each photograph, which of the stated lights is its own.</summary>
    public int[] Rows { get; private set; }

    public List<LustraWarning> Notes { get; } = [];

    /// <summary>Gives a fault to each photograph that still contradicts its light.</summary>
    /// <exception cref="LustraException">More than a third do, so that the list as a whole is in doubt.</exception>
    public void Blame(PhotoFaults faults)
    {
        int[] wrong = Contradicted(Directions);
        int ErrorOf(int i) => (int)MathF.Round(Angle(Directions[i], seen[i]));

        if (3 * wrong.Length > seen.Length)
        {
            throw new LustraException(
                Code.BadPhotographs,
                path,
                $"the ball's shading puts {wrong.Length} of its {seen.Length} lights up to "
                    + $"{wrong.Max(ErrorOf)} degrees from where they are stated, and no other order or axes explain "
                    + $"that. Check the ball's outline. {Overrule}"
            );
        }

        foreach (int i in wrong)
        {
            faults.Add(
                photos[i].Name,
                Code.LightsDisagree,
                $"is lit from about {ErrorOf(i)} degrees away from where {Path.GetFileName(path)} says",
                Overrule
            );
        }
    }

    private static float Angle(Vector3 a, Vector3 b) =>
        MathF.Acos(Math.Clamp(Vector3.Dot(a, b), -1, 1)) / Numerics.Directions.Degree;

    // Whether the ball is lit where this light would leave it in shadow, and its rival would not.
    private static bool IsRefuted(BallImage ball, Vector3 light, Vector3 rival)
    {
        BallPixel[] all = [.. ball.SafePixels],
            lit = Array.FindAll(all, pixel => Vector3.Dot(pixel.Normal, light) > 0),
            shaded = Array.FindAll(all, pixel =>
                Vector3.Dot(pixel.Normal, light) < -0.05f && Vector3.Dot(pixel.Normal, rival) > 0.1f
            );
        static float Level(BallPixel[] pixels) => pixels.Select(one => one.Value.Luminance).DefaultIfEmpty().Average();

        return shaded.Length > all.Length / 100 && Level(shaded) > 0.25f * Level(lit);
    }

    private float MedianError(IEnumerable<Vector3> lights) => lights.Zip(seen, Angle).Median();

    private int[] Contradicted(Vector3[] lights)
    {
        // A wrong tone curve biases all the estimates, so the limit grows with the median error.
        float limit = MedianError(lights) is < MaxError and var usual ? MathF.Max(MaxError, 2 * usual) : MaxError;

        // Velvet and retroreflectors mislead the estimate, so keep a stated light that the shadow supports.
        bool IsContradicted(int i) =>
            IsRefuted(photos[i].Ball, lights[i], seen[i])
            || (lights[i].Z > MinReadable && !IsRefuted(photos[i].Ball, seen[i], lights[i]));

        return [.. Rows.Order().Where(i => Angle(lights[i], seen[i]) > limit && IsContradicted(i))];
    }

    // A list may have y pointing down or toward the camera, and the photographs may be stored rotated.
    private void MatchAxes()
    {
        float[] errors = Array.ConvertAll(Conventions, convention => MedianError(Directions.Select(convention.Map)));
        int best = Array.FindIndex(errors, error => error < errors.Min() + 1);
        if (errors[best] < UsualError && errors[0] > MathF.Max(2 * errors[best], errors[best] + 5))
        {
            Directions = [.. Directions.Select(Conventions[best].Map)];
            Note(
                Code.LightsMirrored,
                $"its lights match the ball's shading only if each x, y, z is read as {Conventions[best].Words}, so "
                    + $"they are. Lustra has x to the right, y up and z toward the camera."
            );
        }
    }

    // Reassigns the lights of photographs that clearly match another row better, greedily by the smallest angle.
    private void MatchOrder()
    {
        float Error(int photo, int row) => Angle(Directions[row], seen[photo]);

        if (Contradicted(Directions).Length == 0)
        {
            return;
        }

        int[] loose = Array.FindAll(Rows, i => Error(i, i) > Rows.Min(row => Error(i, row)) + 3),
            rows = [.. Rows];
        HashSet<int> unmatched = [.. loose],
            free = [.. loose];
        foreach (var (i, row) in from i in loose from row in loose orderby Error(i, row) select (i, row))
        {
            if (unmatched.Contains(i) && free.Remove(row))
            {
                unmatched.Remove(i);
                rows[i] = row;
            }
        }

        Vector3[] matched = Array.ConvertAll(rows, row => Directions[row]);
        if (MedianError(matched) < UsualError && Contradicted(matched).Length == 0)
        {
            string names = Wording.List(loose.Where(i => rows[i] != i).Select(i => photos[i].Name));
            Note(
                Code.LightsReordered,
                $"by the ball's shading, {names} were each lit by the light of another row, and are matched that way."
            );
            (Directions, Rows) = (matched, rows);
        }
    }

    private void Note(Code code, Phrase decision) =>
        Notes.Add(LustraWarning.Decision(code, $"{Path.GetFileName(path)}: {decision} {Overrule}"));
}
