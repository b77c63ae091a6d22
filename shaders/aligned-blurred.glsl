// lustraShade of an aligned set that is blurred by a Gaussian of normals. The variance is that of each slope, and the
// cosine stands for the light's clamped one. It takes two fetches, or one where the blur would not show.
highp vec3 lustraShadeBlurred(
    highp sampler3D sphereSet, highp vec3 normal, highp vec3 light, highp vec3 view, highp float variance,
    highp float cosine)
{
    const highp float pi = 3.14159265;

    // Stops 0 / 0 where light and view are opposed.
    const highp float opposedGuard = 1e-12;

    // The mean of the lit normals stands for them all, so the terminator needs no texels beyond it. The axes are
    // ratios, and take a normal of any length.
    highp float litCosine = lustraShadeLitCosine(dot(normal, light), cosine);
    highp vec3 litNormal = normal + (litCosine - dot(normal, light)) * light;
    highp float cos_v = max(dot(litNormal, view), 0.0);
    highp vec3 halfway = light + view;
    highp vec2 theta_h = vec2(length(cross(litNormal, halfway)), litCosine + cos_v);
    highp vec2 theta_d = vec2(length(light - view), length(halfway));
    highp float phi_d = lustraShadePhiD(theta_h, theta_d, litCosine, cos_v);

    highp float slope = sqrt(variance);
    highp vec2 widths = vec2({{WIDTHS}});
    highp float width = widths.x;
    highp float away = theta_h.x / (theta_d.y * sqrt(width * width + variance) + opposedGuard);
    highp float added = lustraShadeAddedVariance(slope, away);
    highp float sharpness = width / sqrt(width * width + added);
    highp vec2 level = lustraShadeLevel(sqrt(sharpness));
    highp vec3 texelSize = vec3({{TEXEL_SIZE}});
    highp vec3 lower = vec3(0.0, 0.0, 0.0);
    highp vec4 upper = vec4(0.0, 0.0, 0.0, 0.0);
    highp float zoom = 1.0;
    if (level.x > 0.5)
    {
        // The levels lie above the sharp texels, one upon another.
        highp vec3 size = vec3(22.0, 10.0, 18.0);
        highp vec2 tilt = lustraShadeLevelThetaH(theta_h, theta_h.x * sharpness / width);
        highp vec3 place = vec3(tilt.x, lustraShadeLevelDifference(phi_d, theta_d));
        highp vec3 texel = lustraShadeTexel(place, size) + vec3(0.0, {{FIRST_ROW}} + (level.x - 1.0) * size.y, 0.0);
        upper = vec4(textureLod(sphereSet, texel * texelSize, 0.0).rgb, level.y);
        lower = texel - vec3(0.0, size.y, 0.0);
        zoom = mix(1.0, sharpness, tilt.y);
    }

    highp float divisor = lustraShadeLevelDivisor(litCosine, slope);
    highp float scale = 1.0;
    if (level.x < 1.5)
    {
        lower = lustraShadePlace(vec2(zoom * theta_h.x, theta_h.y), phi_d, theta_d);
        scale = sqrt(sqrt(lustraShadeGain(litCosine) * divisor));
    }

    highp vec3 root = mix(scale * textureLod(sphereSet, lower * texelSize, 0.0).rgb, upper.rgb, upper.w);
    return lustraShadeDecode(root) * (pi * cosine / divisor);
}
