// What the blurred levels of all layouts share. A level is the set convolved with a Gaussian of normals. Its theta_h
// axis is scaled to the width of its highlight, so two levels blend along lines on which the highlight keeps its shape
// and its energy. Level 0 is the sharp set.

// The mean cosine of those normals that the light reaches, given the plain cosine and the soft one.
highp float lustraShadeLitCosine(highp float plain, highp float soft)
{
    // Keeps the logarithm in pow finite.
    const highp float zeroGuard = 1e-30;
    highp float excess = max(soft - plain, 0.0);
    return max(soft, plain) + pow(soft * excess * excess + zeroGuard, 0.33333333);
}

// The blurred highlight's width along the grain and across it as xy, and as zw how many times the sharp width that is.
// The sines are those of theta_h, along and across likewise.
highp vec4 lustraShadeWidths(highp vec2 sines, highp float variance)
{
    highp vec2 widths = vec2({{WIDTHS}});
    highp vec2 slopes = vec2({{SLOPE_RANGE}});

    // Far from the highlight a slight blur changes little, and the sharp level has the finer texels.
    highp float away = length(sines / sqrt(widths * widths + variance));
    highp float share = clamp(max(2.0 - away / 6.0, sqrt(variance) / 0.015 - 1.0), 0.0, 1.0);
    highp float added = max(min(share * variance, slopes.y * slopes.y) - slopes.x * slopes.x, 0.0);
    highp vec2 growth = sqrt(1.0 + added / (widths * widths));
    return vec4(widths * growth, growth);
}

// The upper of the two levels to blend, and its share, which gives the highlight's fourth root the right height.
highp vec2 lustraShadeLevel(highp vec4 widths)
{
    // Keeps rounding from costing a second fetch.
    const highp float sharpGuard = 1e-4;
    highp float height = 1.0 / sqrt(sqrt(widths.z * widths.w));
    highp vec4 narrow = (height - vec4({{NARROW_HEIGHTS}})) * vec4({{NARROW_RATES}});
    highp vec4 wide = (height - vec4({{WIDE_HEIGHTS}})) * vec4({{WIDE_RATES}});
    highp vec4 none = vec4(0.0, 0.0, 0.0, 0.0);
    highp vec4 whole = vec4(1.0, 1.0, 1.0, 1.0);
    highp float level = dot(clamp(narrow, none, whole) + clamp(wide, none, whole), whole);
    highp float upper = ceil(level - sharpGuard);
    return vec2(upper, level - upper + 1.0);
}

// A level's theta_h axis, which is partly scaled to the highlight; and the share of its slope that is. The reach is the
// sine of theta_h in widths of the highlight, with the factor of theta_h.
highp vec2 lustraShadeLevelThetaH(highp vec2 theta_h, highp float reach)
{
    // Stops 0 / 0 at the highlight and at the horizon.
    const highp float endGuard = 1e-9;
    highp vec2 parts = vec2(lustraShadeThetaH(vec2(reach, theta_h.y), 3.0), lustraShadeThetaH(theta_h, 1.0));
    highp vec2 weighted = vec2(0.35, 0.65) * parts;
    highp vec2 slopes = weighted * (1.0 - parts);
    return vec2(weighted.x + weighted.y, slopes.x / (slopes.x + slopes.y + endGuard));
}

// A level's axes of phi_d and theta_d.
highp vec2 lustraShadeLevelDifference(highp vec2 theta_h, highp vec2 theta_d, highp float cos_l, highp float cos_v)
{
    return vec2(0.5 + 0.5 * lustraShadePhiD(theta_h, theta_d, cos_l, cos_v, 0.3), lustraShadeThetaD(theta_d, 1.5));
}

// A level's f is the fourth power of the filtered texel, over this.
highp float lustraShadeLevelDivisor(highp float litCosine, highp float variance)
{
    return litCosine + 0.001 + 0.7 * min(sqrt(variance), 0.3);
}
