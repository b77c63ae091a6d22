// A set under a rectangular lamp; docs/area-lights.md has the method. The set is likened to a sum of three parts, each
// with a closed form over a polygon: a core and a halo, which are GGX highlights, and a cosine. Each part is then
// scaled by the ratio of the set to that sum, which is smooth, and so needs few samples.
//
// Except in lustraRectangle, z is the normal and x the grain. An alpha is GGX's, along the grain and across it.

// The unit vector, kept off the horizon, where a ratio would be 0 / 0.
vec3 lustraLifted(vec3 direction)
{
    const float horizonGuard = 1e-3;
    const float zeroGuard = 1e-15;
    return normalize(vec3(direction.xy, max(direction.z, horizonGuard * length(direction) + zeroGuard)));
}

// The core's alpha under a blur. It is as wide as the set's own highlight.
vec2 lustraCore(float variance)
{
    vec2 widths = min(lustraHighlight().zw, vec2(0.35, 0.35));
    return sqrt(2.0 * (widths * widths + variance));
}

// The halo's, which stands for flakes under a coat, or for a highlight's long tail.
vec2 lustraHalo(float variance)
{
    const vec2 alpha = vec2(0.09, 0.09);
    return sqrt(alpha * alpha + 2.0 * variance);
}

// pi times the density of the lights that GGX's normals reflect to the viewer.
float lustraGlossy(vec3 light, vec3 view, vec2 alpha)
{
    const float opposedGuard = 1e-7;
    vec3 halfway = light + view;
    vec3 scaled = halfway / vec3(alpha, 1.0);
    float falloff = dot(halfway, halfway) / dot(scaled, scaled);
    return falloff * falloff * halfway.z / (4.0 * alpha.x * alpha.y * max(dot(halfway, view), opposedGuard));
}

// Takes a unit light to its half vector, scaled so that GGX becomes a cosine (Heitz et al. 2016). The pivot gives the
// light's length: exactly as (0, 0, 0, 1), or as the dot product with a direction nearby, which keeps edges straight.
vec3 lustraToCosine(vec3 light, vec3 view, vec4 pivot, vec2 alpha)
{
    return normalize((light + view * dot(vec4(light, 1.0), pivot)) / vec3(alpha, 1.0));
}

// GGX's vector form factor of the pentagon of two of lustraSide, with its edges taken as straight.
vec3 lustraGlossyPentagon(mat3 left, mat3 right, vec3 view, vec3 nearby, vec2 alpha)
{
    vec4 pivot = vec4(nearby, 0.0);
    return lustraPentagon(
        lustraToCosine(left[0], view, pivot, alpha), lustraToCosine(left[1], view, pivot, alpha),
        lustraToCosine(left[2], view, pivot, alpha), lustraToCosine(right[2], view, pivot, alpha),
        lustraToCosine(right[1], view, pivot, alpha));
}

// One edge's term in it under the exact map, which bends the edge. It is cut into four.
vec3 lustraGlossyArc(vec3 start, vec3 end, vec3 view, vec2 alpha)
{
    const vec4 exact = vec4(0.0, 0.0, 0.0, 1.0);
    vec3 middle = lustraLifted(start + end);
    vec3 first = lustraToCosine(normalize(start + middle), view, exact, alpha);
    vec3 second = lustraToCosine(middle, view, exact, alpha);
    vec3 third = lustraToCosine(normalize(middle + end), view, exact, alpha);
    return lustraEdge(lustraToCosine(start, view, exact, alpha), first) + lustraEdge(first, second)
        + lustraEdge(second, third) + lustraEdge(third, lustraToCosine(end, view, exact, alpha));
}

// A blur that is wider than a highlight leaves a peak whose height tells the highlight's albedo, whatever its profile.
// This is that albedo over the product of the blurred alphas.
vec3 lustraBlurredPeak(vec3 tangent, vec3 view, vec3 albedo, float variance)
{
    // It would be 4 for a Gaussian. Real highlights have longer tails.
    const float factor = 4.2;
    vec3 peak = lustraEvalBlurred(vec3(0.0, 0.0, 1.0), tangent, vec3(-view.xy, view.z), view, variance, view.z);
    return (peak - albedo * view.z) * (factor * view.z);
}

// The same for one part of albedo 1.
float lustraPartPeak(vec2 alpha)
{
    return 1.0 / (alpha.x * alpha.y);
}

// The albedos of the core, the halo and the cosine. One blur measures a core alone, and two tell it from its halo.
mat3 lustraParts(vec3 tangent, vec3 view, vec3 albedo)
{
    const vec3 black = vec3(0.0, 0.0, 0.0);
    vec2 coreAlpha = lustraCore(0.0);

    // Near grazing, a wide blur would reach beyond the horizon.
    vec2 slopes = min(vec2(0.035, 0.085), vec2(0.01, 0.03) + 0.5 * view.z);
    vec2 blurs = slopes * slopes;
    vec3 core = black;
    vec3 halo = black;

    // A highlight that is broad every way is left to the cosine's samples.
    float sharpness = 1.0 - smoothstep(0.1, 0.25, min(coreAlpha.x, coreAlpha.y));
    if (sharpness > 0.0)
    {
        vec3 wide = lustraBlurredPeak(tangent, view, albedo, blurs.y);
        vec2 ofCore = vec2(lustraPartPeak(lustraCore(blurs.x)), lustraPartPeak(lustraCore(blurs.y)));
        core = sharpness * wide / ofCore.y;
        if (max(coreAlpha.x, coreAlpha.y) < 0.5 * lustraHalo(0.0).x)
        {
            vec3 narrow = lustraBlurredPeak(tangent, view, albedo, blurs.x);
            vec2 ofHalo = vec2(lustraPartPeak(lustraHalo(blurs.x)), lustraPartPeak(lustraHalo(blurs.y)));
            halo = max((wide * ofCore.x - narrow * ofCore.y) / (ofHalo.y * ofCore.x - ofHalo.x * ofCore.y), black);
            core = (narrow - halo * ofHalo.x) / ofCore.x;
        }
    }

    // Some of the cosine is always left, to carry whatever the others cannot.
    const float leastShare = 0.002;
    const float blackGuard = 1e-9;
    core = clamp(core, black, albedo);
    halo = min(halo, albedo - core);
    return mat3(core, halo, max(albedo - core - halo, leastShare * albedo) + blackGuard);
}

// The ratio of the set to the sum of its parts, both blurred, for the light that this half vector reflects.
vec3 lustraBlurredRatio(vec3 halfway, vec3 tangent, vec3 view, mat3 parts, float variance)
{
    vec3 light = lustraLifted(reflect(-view, lustraLifted(halfway)));
    float core = lustraGlossy(light, view, lustraCore(variance));
    float halo = lustraGlossy(light, view, lustraHalo(variance));
    return lustraEvalBlurred(vec3(0.0, 0.0, 1.0), tangent, light, view, variance, light.z)
        / (parts * vec3(core, halo, light.z));
}

// A part's light, from the share of it that the lamp covers. The more that is, the less a few samples tell, and the
// more the part's albedo does.
vec3 lustraPartLight(vec3 albedo, float covered, vec3 ratio, float power)
{
    // Keeps the logarithm in pow finite.
    const float zeroGuard = 1e-30;
    float share = clamp(covered, zeroGuard, 1.0);
    return albedo * share * mix(ratio, vec3(1.0, 1.0, 1.0), pow(share, power));
}

vec3 lustraUpward(vec3 edge)
{
    return edge * (2.0 * step(0.0, edge.z) - 1.0);
}

// The horizon leaves a lamp up to five corners. These are three, as unit vectors, from the highest one down one side.
// Any that are not needed coincide.
mat3 lustraSide(vec3 center, vec3 first, vec3 second)
{
    vec3 top = center + first + second;
    vec3 next = lustraAboveHorizon(center + first - second, top);
    return mat3(normalize(top), normalize(next), normalize(lustraAboveHorizon(center - first - second, next)));
}

// The direction that is as near to the mirror's as the lamp reaches.
vec3 lustraPivot(mat3 left, mat3 right, vec3 middle, vec3 view)
{
    const float centerGuard = 1e-12;
    float reach = max(max(distance(middle, left[0]), distance(middle, left[1])), distance(middle, left[2]));
    reach = max(reach, max(distance(middle, right[1]), distance(middle, right[2])));
    vec3 mirror = vec3(-view.xy, view.z);
    return lustraLifted(mix(middle, mirror, min(reach / (distance(middle, mirror) + centerGuard), 1.0)));
}

// The share of a round highlight that such a lamp covers.
float lustraGlossyShare(vec3 view, vec3 center, vec3 wide, vec3 high, float alpha)
{
    mat3 left = lustraSide(center, lustraUpward(wide), lustraUpward(high));
    mat3 right = lustraSide(center, lustraUpward(high), lustraUpward(wide));
    vec3 nearby = lustraPivot(left, right, lustraLifted(left[0] + left[1] + left[2] + right[1] + right[2]), view);
    return abs(lustraGlossyPentagon(left, right, view, nearby, vec2(alpha, alpha)).z);
}

// For a lamp that faces the point, and is at least partly above its horizon.
vec3 lustraLitByRectangle(vec3 tangent, vec3 view, vec3 albedo, vec3 center, vec3 wide, vec3 high, float variance)
{
    vec3 first = lustraUpward(wide);
    vec3 second = lustraUpward(high);
    mat3 left = lustraSide(center, first, second);
    mat3 right = lustraSide(center, second, first);
    float winding = -sign(dot(center, cross(first, second)));
    vec3 ofCosine = winding * lustraPentagon(left[0], left[1], left[2], right[2], right[1]);

    // The guard serves a lamp that is seen edge-on.
    const float edgeOnGuard = 1e-12;
    vec3 middle = normalize(ofCosine + edgeOnGuard * left[0]);
    vec3 nearby = lustraPivot(left, right, middle, view);

    vec2 sharpCore = lustraCore(0.0);
    mat3 parts = lustraParts(tangent, view, albedo);
    vec2 core = lustraCore(variance);
    vec2 halo = lustraHalo(variance);

    // The core and the halo have one sample each, at the middle of what the lamp covers of them.
    vec3 radiance = vec3(0.0, 0.0, 0.0);
    if (dot(parts[0], parts[0]) > 0.0)
    {
        vec3 ofCore = winding * lustraGlossyPentagon(left, right, view, nearby, core);
        if (max(sharpCore.x, sharpCore.y) > 0.12)
        {
            // No one pivot serves all of a long streak.
            ofCore = winding * (lustraGlossyArc(left[0], left[1], view, core)
                + lustraGlossyArc(left[1], left[2], view, core) + lustraGlossyArc(left[2], right[2], view, core)
                + lustraGlossyArc(right[2], right[1], view, core) + lustraGlossyArc(right[1], left[0], view, core));
        }

        vec3 ratio = lustraBlurredRatio(ofCore * vec3(core, 1.0), tangent, view, parts, variance);
        radiance = lustraPartLight(parts[0], ofCore.z, ratio, 1.0);
    }

    if (dot(parts[1], parts[1]) > 0.0)
    {
        // The sample is blurred over the part of the halo that it stands for, or the core would show in it as a spot.
        vec3 ofHalo = winding * lustraGlossyPentagon(left, right, view, nearby, halo);
        float blur = variance + 0.5 * halo.x * halo.y * clamp(ofHalo.z, 0.0, 1.0);
        vec3 ratio = lustraBlurredRatio(ofHalo * vec3(halo, 1.0), tangent, view, parts, blur);
        radiance += lustraPartLight(parts[1], ofHalo.z, ratio, 1.0);
    }

    // The cosine has eight samples, which lie in turn toward the middle of a side and toward a corner.
    vec4 sum = vec4(0.0, 0.0, 0.0, 0.0);
    vec2 place = vec2(1.0, 0.0);
    for (int turn = 0; turn < 8; turn++)
    {
        vec3 rim = lustraAboveHorizon(normalize(center + place.x * wide + place.y * high), middle);
        vec3 light = lustraLifted(mix(middle, rim, mix(0.45, 0.72, abs(place.x * place.y))));

        // These come from the sharp set, which costs less. So the core must match its peak as well as its blur.
        float peak = max(lustraGlossy(light, view, sharpCore), lustraGlossy(light, view, core));
        vec3 likeness = parts * vec3(peak, lustraGlossy(light, view, halo), light.z);
        sum += light.z * vec4(lustraEval(vec3(0.0, 0.0, 1.0), tangent, light, view) / likeness, 1.0);
        place = sign(vec2(place.x - place.y, place.x + place.y));
    }

    return radiance + lustraPartLight(parts[2], ofCosine.z, sum.rgb / sum.w, 4.0);
}

// The radiance toward the viewer under a rectangle of radiance 1, which shines toward cross(halfHeight, halfWidth). Its
// centre is relative to the shaded point, and the variance is that of the pixel's own slopes.
vec3 lustraRectangle(vec3 normal, vec3 tangent, vec3 view, vec3 center, vec3 halfWidth, vec3 halfHeight, float variance)
{
    // An isotropic set is given any tangent, which may lie along the normal.
    const float parallelGuard = 1e-6;
    vec3 across = cross(normal, tangent);
    vec3 anyAcross = cross(normal, vec3(normal.z + parallelGuard, 0.0, -normal.x));
    across = dot(across, across) > parallelGuard ? across : anyAcross;
    vec2 grain = lustraHighlight().xy;
    vec3 y = normalize(grain.x * across - grain.y * cross(across, normal));
    vec3 x = cross(y, normal);
    vec3 toLamp = vec3(dot(center, x), dot(center, y), dot(center, normal));
    vec3 wide = vec3(dot(halfWidth, x), dot(halfWidth, y), dot(halfWidth, normal));
    vec3 high = vec3(dot(halfHeight, x), dot(halfHeight, y), dot(halfHeight, normal));
    vec3 radiance = vec3(0.0, 0.0, 0.0);
    if (dot(toLamp, cross(wide, high)) > 0.0 && toLamp.z + abs(wide.z) + abs(high.z) > 0.0)
    {
        vec3 toViewer = vec3(dot(view, x), dot(view, y), dot(view, normal));
        vec3 albedo = max(lustraAlbedo(normal, tangent, view), vec3(0.0, 0.0, 0.0));
        radiance = lustraLitByRectangle(vec3(grain.x, -grain.y, 0.0), toViewer, albedo, toLamp, wide, high, variance);
    }

    return radiance;
}
