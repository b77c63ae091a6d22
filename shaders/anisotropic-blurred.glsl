// lustraShade of an anisotropic set that is blurred by a Gaussian of normals. The variance is that of each slope, and
// the cosine stands for the light's clamped one. It takes four fetches, or two where the blur would not show.
highp vec3 lustraShadeBlurred(
    highp sampler3D sphereSet, highp vec3 normal, highp vec3 tangent, highp vec3 light, highp vec3 view,
    highp float variance, highp float cosine)
{
    const highp float pi = 3.14159265;

    // Stops 0 / 0 where the light is opposed to the view or to the normal.
    const highp float opposedGuard = 1e-12;

    // The mean of the lit normals stands for them all, so the terminator needs no texels beyond it.
    highp float litCosine = lustraShadeLitCosine(dot(normal, light), cosine);
    highp vec3 tilted = normal + (litCosine - dot(normal, light)) * light;
    highp vec3 litNormal = tilted / (length(tilted) + opposedGuard);
    highp vec3 litTangent = tangent - (normal + litNormal) * (dot(tangent, litNormal) / (1.0 + dot(normal, litNormal)));
    highp float cos_l = max(dot(litNormal, light), 0.0);
    highp float cos_v = max(dot(litNormal, view), 0.0);
    highp vec2 lean = lustraShadeLean(litNormal, litTangent, light + view);
    highp vec2 theta_h = vec2(length(lean), cos_l + cos_v);
    highp vec2 theta_d = vec2(length(light - view), length(light + view));
    highp float phi_d = lustraShadePhiD(theta_h, theta_d, cos_l, cos_v);
    highp float hand = dot(cross(light, view), normal) < 0.0 ? -1.0 : 1.0;

    highp float slope = sqrt(variance);
    highp vec2 widths = vec2({{WIDTHS}});
    highp float away = length(lean / sqrt(widths * widths + variance)) / (theta_d.y + opposedGuard);
    highp float added = lustraShadeAddedVariance(slope, away);
    highp vec2 sharpness = widths / sqrt(widths * widths + added);
    highp vec2 level = lustraShadeLevel(sqrt(sqrt(sharpness.x * sharpness.y)));
    highp vec3 texelSize = vec3({{TEXEL_SIZE}});
    highp vec4 lower = vec4(0.0, 0.0, 0.0, 0.0);
    highp vec4 upper = vec4(0.0, 0.0, 0.0, 0.0);
    highp vec2 zoom = vec2(1.0, 1.0);
    highp vec3 nextSlab = vec3(0.0, 0.0, 0.0);
    if (level.x > 0.5)
    {
        highp vec4 size = vec4(16.0, {{LEVEL_HEIGHT}}, 8.0, {{LEVEL_SLABS}});
        highp float quadrants = {{QUADRANTS}};
        highp vec2 reach = lean * sharpness / widths;
        highp vec2 tilt = lustraShadeLevelThetaH(theta_h, length(reach));
        highp vec2 difference = lustraShadeLevelDifference(phi_d, theta_d);
        highp float flip = lean.x * lean.y < 0.0 ? -1.0 : 1.0;
        highp float phi_h = lustraShadePhiH(reach, flip, vec2(1.0, 1.0), quadrants) / quadrants;

        // A blurred set is not reciprocal, so phi_d is folded only by the hand.
        highp float folded = quadrants > 1.5 ? hand : hand * flip;
        highp float fourth = mix(difference.x, 0.5 + 0.5 * folded * difference.x, {{HANDED}}) * (size.w - 1.0);
        highp float slab = min(floor(fourth), size.w - 2.0);

        // The levels lie above the sharp texels, one upon another.
        highp vec3 corner = vec3(0.0, {{FIRST_ROW}} + (level.x - 1.0) * size.y, slab * size.z);
        highp vec3 texel = corner + lustraShadeTexel(vec3(tilt.x, phi_h, difference.y), size.xyz);
        nextSlab = vec3(0.0, 0.0, size.z);
        highp vec3 nearer = textureLod(sphereSet, texel * texelSize, 0.0).rgb;
        highp vec3 further = textureLod(sphereSet, (texel + nextSlab) * texelSize, 0.0).rgb;
        upper = vec4(mix(nearer, further, fourth - slab), level.y);
        lower = vec4(texel - vec3(0.0, size.y, 0.0), fourth - slab);
        zoom = 1.0 + (sharpness - 1.0) * tilt.y;
    }

    highp float divisor = lustraShadeLevelDivisor(litCosine, slope);
    highp float scale = 1.0;
    if (level.x < 1.5)
    {
        lower = lustraShadePlace(vec3(zoom * lean, theta_h.y), phi_d, theta_d, hand);
        scale = sqrt(sqrt(lustraShadeGain(litCosine, cos_v) * divisor));
        nextSlab = vec3(0.0, 0.0, {{SLAB_DEPTH}});
    }

    highp vec3 root = mix(
        textureLod(sphereSet, lower.xyz * texelSize, 0.0).rgb,
        textureLod(sphereSet, (lower.xyz + nextSlab) * texelSize, 0.0).rgb,
        lower.w);
    return lustraShadeDecode(mix(scale * root, upper.rgb, upper.w)) * (pi * cosine / divisor);
}
