using Lustra.Imaging;

namespace Lustra.Reports;

/// <summary>
/// Labels drawn from line segments, so that pictures need no font on the machine. It has ASCII and the common accents.
/// </summary>
internal static class StrokeFont
{
    // A glyph is polylines of "xy" digit pairs: x from 0 to 4, and y from 0 (descender) past 2 (baseline) and 6
    // (x-height) to 8.
    private const float Baseline = 2,
        CapHeight = 6,
        Gap = 1.7f,
        Pen = 0.42f;

    private const string Outlines =
        "a16364542 441403123243|b0802 0516364543321203|c4536160503123243|d4842 "
        + "4536160503123243|e04444536160503123243|f38281712 0636"
        + "|g46413010 4536160503123243|h0802 0516364542|i0602 0808|j161100 1818|k0802 3603 1432|l080312|m0602 "
        + "05162522 25364542|n0602 0516364542"
        + "|o160503123243453616|p0600 0516364543321203|q4640 4536160503123243|r0602 "
        + "04152636|s45361605143443321203|t18132232 0636|u0603123243 4642"
        + "|v062246|w0612253246|x0642 0246|y0622 46211000|z06460242"
        + "|A022842 1434|B02083847463505 3544433202|C4738180703123243|D02082846442202|E48080242 0535|F480802 "
        + "0535|G47381807031232434525|H0802 4842 0545"
        + "|I0802|J3833221203|K0802 4804 "
        + "1542|L080242|M0208244842|N02084248|O180703123243473818|P02083847463505|Q180703123243473818 2441"
        + "|R02083847463505 2542|S473818070615354443321203|T0848 2822|U080312324348|V082248|W0812263248|X0842 "
        + "0248|Y082548 2522|Z08480242"
        + "|0180703123243473818|1172822 1232|2071838474602 0242|30718384746354443321203 "
        + "2535|432380444|5480805354443321203|63818070312324344351504"
        + "|7084812|815060718384746351504031232434435|91232434738180706153546"
        + "|.0202|,1201|:0303 0606|-0535|_0141|=0444 0646|+0545 2723|/0238|(18060412|)08161402|%0248 0707 "
        + "4343|?071838474624 2222|'0807"
        + "|!0804 0202|\"0807 2827|#1218 3238 0444 0646|$4738180706153544433212 2129"
        + "|&42061728373603122244|*2428 0745 0547"
        + "|;1201 1616|<470543|>074503|@3212030718384744342425363534|[18080111|\\0832|]08181101|^062846|`0817"
        + "|{28171605141221|}08171625141201|~05163445|°1807162718|×0347 0743|–0545|µ0600 03123243 "
        + "4642|ß0207182837362544433222|ø160503123243453616 0246"
        + "|Ø180703123243473818 0248|ł181322 0426";

    // Each mark's strokes stand on 6, over a small letter; then the letters that bear it, each after its base.
    private static readonly (char Mark, string Outline, string Letters)[] Accents =
    [
        ('\u0300', "1827", "aàeèiìoòuùAÀEÈIÌOÒUÙ"),
        ('\u0301', "2738", "aáeéiíoóuúyýcćnńsśzźlĺrŕAÁEÉIÍOÓUÚYÝCĆNŃSŚZŹLĹRŔ"),
        ('\u0302', "172837", "aâeêiîoôuûAÂEÊIÎOÔUÛ"),
        ('\u0303', "07183748", "aãnñoõAÃNÑOÕ"),
        ('\u0307', "2828", "eėzżEĖIİZŻ"),
        ('\u0308', "1818 3838", "aäeëiïoöuüyÿAÄEËIÏOÖUÜYŸ"),
        ('\u030A', "2718293827", "aåuůAÅUŮ"),
        ('\u030C', "182738", "cčeěnňrřsšzžCČDĎEĚNŇRŘSŠTŤZŽ"),
        ('\u0327', "22213010", "cçsşCÇSŞ"),
    ];

    private static readonly Dictionary<char, (Vector2 From, Vector2 To)[]> Glyphs = Compose();

    public static bool Has(char letter) => Glyphs.ContainsKey(letter);

    /// <summary>Joins each mark to its letter, as macOS keeps them apart in file names.</summary>
    public static string Composed(string text) =>
        Accents.Aggregate(text, (all, accent) =>
            accent
                .Letters.Chunk(2)
                .Aggregate(all, (some, pair) =>
                    some.Replace($"{pair[0]}{accent.Mark}", $"{pair[1]}", StringComparison.Ordinal)
                )
        );

    /// <summary>
    /// Draws one line about a centre, with capitals of the given height, or smaller if it would pass
    /// <paramref name="maxWidth"/>.
    /// </summary>
    public static void Draw(Image image, string text, Vector2 center, float height, float maxWidth, Rgb color)
    {
        float units = text.Sum(Advance) - Gap,
            scale = MathF.Min(height / CapHeight, maxWidth / units);
        float left = center.X - (units * scale / 2),
            baseline = center.Y + (CapHeight * scale / 2);
        foreach (char letter in text)
        {
            for (
                int y = Math.Max((int)(baseline - (10 * scale)), 0);
                y < Math.Min(baseline + (4 * scale), image.Height);
                y++
            )
            {
                for (
                    int x = Math.Max((int)(left - (3 * scale) - 1), 0);
                    x < Math.Min(left + (5 * scale) + 1, image.Width);
                    x++
                )
                {
                    Vector2 point = new((x + 0.5f - left) / scale, Baseline + ((baseline - y - 0.5f) / scale));
                    float cover = Math.Clamp(((Pen - DistanceTo(Glyph(letter), point)) * scale) + 0.5f, 0, 1);
                    image.Row(y)[x] = Vector4.Lerp(image.Row(y)[x], color.ToVector4(1), cover * cover);
                }
            }

            left += Advance(letter) * scale;
        }
    }

    private static (Vector2 From, Vector2 To)[] Glyph(char letter) => Glyphs.GetValueOrDefault(letter, Glyphs['?']);

    private static Dictionary<char, (Vector2 From, Vector2 To)[]> Compose()
    {
        var glyphs = Outlines.Split('|').ToDictionary(entry => entry[0], entry => Parse(entry[1..]));
        (glyphs[' '], glyphs['|']) = ([], Parse("0801"));
        foreach (var (mark, outline, letters) in Accents)
        {
            foreach (char[] pair in letters.Chunk(2))
            {
                // A mark is centred, rises over a tall letter, and takes the place of an i's dot.
                var body = pair[0] == 'i' ? Parse("0602") : glyphs[pair[0]];
                bool isHigh = mark != '\u0327' && (char.IsUpper(pair[0]) || pair[0] == 'l');
                Vector2 shift = new(
                    (body.Max(line => MathF.Max(line.From.X, line.To.X)) / 2) - 2,
                    isHigh ? 2.2f
                        : mark == '\u0327' ? 0
                        : 0.4f
                );
                glyphs[pair[1]] = [.. body, .. Parse(outline).Select(line => (line.From + shift, line.To + shift))];
            }
        }

        return glyphs;
    }

    private static float Advance(char letter) =>
        Gap + Glyph(letter).Select(line => MathF.Max(line.From.X, line.To.X)).DefaultIfEmpty(1.5f).Max();

    private static float DistanceTo((Vector2 From, Vector2 To)[] lines, Vector2 point)
    {
        float nearest = float.MaxValue;
        foreach (var (from, to) in lines)
        {
            float along = Math.Clamp(Vector2.Dot(point - from, to - from) / ((to - from).LengthSquared() + Tiny), 0, 1);
            nearest = MathF.Min(nearest, Vector2.Distance(point, Vector2.Lerp(from, to, along)));
        }

        return nearest;
    }

    private static (Vector2 From, Vector2 To)[] Parse(string outline) =>
        [
            .. outline
                .Split(' ')
                .Select(line => line.Chunk(2).Select(pair => new Vector2(pair[0] - '0', pair[1] - '0')).ToArray())
                .SelectMany(points => points.Zip(points[1..])),
        ];
}
