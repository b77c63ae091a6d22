// A pixel covers a spread of normals, and a highlight that is narrower than that spread flickers. These functions give
// the spread as the variance of each slope, for the blurred levels of a set. Variances add.

// From the change of the normal between pixels (Kaplanyan et al. 2016), in a fragment shader.
highp float lustraPixelVariance(highp vec3 normal)
{
    // A Gaussian filter of half a pixel lets the total light of any highlight vary by 6% as it moves.
    const highp float filterVariance = 0.25;

    // At a silhouette the normal changes without bound.
    const highp float maxVariance = 0.09;
    highp vec3 dn_dx = dFdx(normal);
    highp vec3 dn_dy = dFdy(normal);
    return min(filterVariance * max(dot(dn_dx, dn_dx), dot(dn_dy, dn_dy)), maxVariance);
}

// The normal whose change to give that function under a normal map. The map's mipmaps already keep it from
// flickering, so its part counts with a pixel's own variance of 1/12, and not the filter's 1/4.
highp vec3 lustraChangingNormal(highp vec3 meshNormal, highp vec3 mapped)
{
    return mix(meshNormal, mapped, 0.577);
}

// A map that was scaled down or saved as JPEG has short normals of its own, which would pass for bumps. Three single
// texels near the pixel show that. This gives the mean back their shortfall, and more the further they are off.
highp vec3 lustraMapMean(highp vec3 mean, highp vec3 first, highp vec3 second, highp vec3 third)
{
    const highp float mostRounding = 0.006;
    highp vec3 off = abs(1.0 - vec3(length(first), length(second), length(third)));
    highp float doubt = max(off.x, max(off.y, off.z));
    return mean * (1.0 + 5.0 * max(doubt - mostRounding, 0.0));
}

// From the shortening of a normal map's mean in its mipmaps (Toksvig 2005), in a fragment shader. The mean is the
// map's 2 * rgb - 1, the scale is that of its slopes, and the place is in texels.
highp float lustraMapVariance(highp vec3 mean, highp vec2 scale, highp vec2 place)
{
    // Eight bits shorten a unit vector by up to this.
    const highp float roundingGuard = 0.004;
    const highp float maxVariance = 0.09;
    highp float variance = clamp(1.0 - roundingGuard - length(mean), 0.0, maxVariance);

    // Where a pixel covers one texel or less, a short normal is the file's own fault, and no mean.
    highp float texels = max(length(dFdx(place)), length(dFdy(place)));
    return variance * 0.5 * dot(scale, scale) * clamp(texels - 1.0, 0.0, 1.0);
}

// The roughness of a look-up of the environment under that spread: GGX's alpha^2 grows by twice the variance.
highp float lustraWidened(highp float roughness, highp float variance)
{
    // A prefiltered map fades from its sharp level to one of this alpha^2. Below it, the widening fades in too, or a
    // large mirror would show that level's haze.
    const highp float firstLevel = 1.24e-4;

    // GGX's long tail blurs far more than a narrow Gaussian does. A quarter of such a spread comes closest to a frame
    // of many samples a pixel.
    const highp float wideVariance = 0.01;
    highp float added = 2.0 * variance * mix(0.25, 1.0, min(variance / wideVariance, 1.0));
    highp float alpha = roughness * roughness;
    highp float widened = min(sqrt(sqrt(alpha * alpha + added)), 1.0);
    return mix(roughness, widened, min(added / firstLevel, 1.0));
}
