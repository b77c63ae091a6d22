// What the blurred levels of all layouts share. A level is the set convolved with a Gaussian of normals. Its theta_h
// axis is scaled to the width of its highlight, so two levels blend along lines on which the highlight keeps its shape
// and its energy. Level 0 is the sharp set. Software GL pays dearly for each uniform that it reads, so what all sets
// share is a literal.

// The mean cosine of those normals that the light reaches, given the plain cosine and the soft one.
highp float lustraShadeLitCosine(highp float plain, highp float soft)
{
    // Keeps the logarithm in pow finite.
    const highp float zeroGuard = 1e-30;
    highp float excess = max(soft - plain, 0.0);
    return max(soft, plain) + pow(soft * excess * excess + zeroGuard, 0.33333333);
}

// The variance to add to that of the sharp highlight, given the slope's deviation and the distance from the highlight
// in its blurred widths.
highp float lustraShadeAddedVariance(highp float slope, highp float away)
{
    const highp float widestSlope = 0.3;
    highp float sharpSlope = {{SHARP_SLOPE}};

    // Far from the highlight a slight blur changes little, and the sharp level has the finer texels.
    highp float share = clamp(max(2.0 - away * 0.16666667, slope * 66.666667 - 1.0), 0.0, 1.0);
    return max(min(share * slope * slope, widestSlope * widestSlope) - sharpSlope * sharpSlope, 0.0);
}

// The upper of the two levels to blend, and its share, for the fourth root of the highlight's height as a share of the
// sharp one's.
highp vec2 lustraShadeLevel(highp float height)
{
    // Keeps rounding from costing a second fetch.
    const highp float sharpGuard = 1e-4;
    highp vec4 narrow = vec4({{NARROW_HEIGHTS}});
    highp vec4 wide = vec4({{WIDE_HEIGHTS}});
    highp vec4 beforeNarrow = vec4(1.0, narrow.xyz);
    highp vec4 beforeWide = vec4(narrow.w, wide.xyz);
    highp vec4 none = vec4(0.0, 0.0, 0.0, 0.0);
    highp vec4 whole = vec4(1.0, 1.0, 1.0, 1.0);
    highp vec4 passed = clamp((beforeNarrow - height) / (beforeNarrow - narrow), none, whole)
        + clamp((beforeWide - height) / (beforeWide - wide), none, whole);
    highp float level = dot(passed, whole);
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
highp vec2 lustraShadeLevelDifference(highp float phi_d, highp vec2 theta_d)
{
    return vec2(0.5 + 0.5 * lustraShadeCrowded(phi_d, 0.3), lustraShadeThetaD(theta_d, 1.5));
}

// A level's f is the fourth power of the filtered texel, over this.
highp float lustraShadeLevelDivisor(highp float litCosine, highp float slope)
{
    return litCosine + 0.001 + 0.7 * min(slope, 0.3);
}
