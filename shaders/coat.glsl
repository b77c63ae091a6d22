// OpenPBR's clear coat. A vec4 holds its weight, its perceptual roughness, its index of refraction and its darkening.
// ClearCoat.cs is the same in C#.

// Its alpha, once each slope has this much more variance.
highp float lustraCoatAlpha(highp vec4 coat, highp float variance)
{
    highp float alpha = max(coat.y * coat.y, 0.003);
    return sqrt(alpha * alpha + 2.0 * variance);
}

highp float lustraFresnel(highp float ior, highp float cosine)
{
    const highp float matchedGuard = 1e-9;
    highp float refracted = sqrt(ior * ior - 1.0 + cosine * cosine);
    highp vec2 outer = vec2(cosine, ior * ior * cosine);
    highp vec2 amplitudes = (outer - refracted) / (outer + refracted + matchedGuard);
    return 0.5 * dot(amplitudes, amplitudes);
}

// The share of light that a whole coat reflects.
highp float lustraCoatAlbedo(highp vec4 coat, highp float cosine)
{
    highp float alpha = lustraCoatAlpha(coat, 0.0);
    highp float lift = 2.7 * alpha / (1.0 + 4.73 * alpha);
    highp float seen = sqrt(mix(lift * lift, 1.0, cosine * cosine));
    return lustraFresnel(coat.z, seen) / (1.0 + alpha * mix(0.43, 2.09 * alpha, max(cosine, 0.0)));
}

// The coat's own pi f, with its weight.
highp float lustraCoatHighlight(
    highp vec4 coat, highp vec3 normal, highp vec3 light, highp vec3 view, highp float variance)
{
    const highp float opposedGuard = 1e-12;
    highp float square = lustraCoatAlpha(coat, variance) * lustraCoatAlpha(coat, variance);
    highp vec2 cosines = max(vec2(dot(normal, light), dot(normal, view)), vec2(0.0, 0.0));
    highp vec3 halfway = light + view;
    highp vec3 across = cross(normal, halfway);
    highp float along = dot(normal, halfway);
    highp float falloff = dot(halfway, halfway) / (dot(across, across) + square * along * along + opposedGuard);
    highp vec2 areas = sqrt(square + (1.0 - square) * cosines * cosines);
    highp float visibility = 0.5 / (dot(cosines, areas.yx) + square * 1e-2);
    return coat.x * lustraFresnel(coat.z, 0.5 * length(halfway)) * square * falloff * falloff * visibility;
}

// The factor on the base's light. The base has this albedo head-on, and its scatter runs from 0 for a mirror to 1.
highp vec3 lustraUnderCoat(
    highp vec4 coat, highp float cos_l, highp float cos_v, highp vec3 albedo, highp float scatter)
{
    const highp vec3 white = vec3(1.0, 1.0, 1.0);
    highp float left = 1.0 - 0.364 * lustraCoatAlbedo(coat, 0.34) - 0.636 * lustraCoatAlbedo(coat, 0.845);
    highp float both = (1.0 - lustraCoatAlbedo(coat, max(cos_l, 0.0))) * (1.0 - lustraCoatAlbedo(coat, cos_v));
    highp float through = mix(sqrt(max(both, 0.0)), both / left, scatter);
    highp float inner = mix(lustraCoatAlbedo(coat, 1.0), 1.0 - left / (coat.z * coat.z), scatter);
    highp vec3 darkened = (1.0 - inner) / (1.0 - clamp(albedo, vec3(0.0, 0.0, 0.0), white) * inner);
    return mix(white, mix(white, darkened, coat.w) * through, coat.x);
}

// The same for light from all around. A mirror takes it from the view's angle, and a matte base from every angle.
highp vec3 lustraUnderCoatAllRound(highp vec4 coat, highp float cos_v, highp vec3 albedo, highp float scatter)
{
    // The cosine at which a coat reflects its mean share.
    const highp float meanCosine = 0.5;
    return lustraUnderCoat(coat, mix(cos_v, meanCosine, scatter), cos_v, albedo, scatter);
}
