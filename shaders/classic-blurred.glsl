// lustraShade of a classic set that is blurred by a Gaussian of normals. The variance is that of each slope, and the
// cosine stands for the light's clamped one. It takes four fetches, or two where the blur would not show. The images
// have a smeared terminator of their own, so the cosine acts on the levels alone.
highp vec3 lustraShadeBlurred(
    highp sampler2DArray sphereSet, highp vec3 normal, highp vec3 light, highp vec3 view, highp float variance,
    highp float cosine)
{
    const highp float pi = 3.14159265;

    // Stops 0 / 0 where light and view are opposed.
    const highp float opposedGuard = 1e-12;

    // The mean of the lit normals stands for them all, so the terminator needs no texels beyond it.
    highp float litCosine = lustraShadeLitCosine(dot(normal, light), cosine);
    highp vec3 litNormal = normal + (litCosine - dot(normal, light)) * light;
    highp float cos_v = max(dot(litNormal, view), 0.0);
    highp vec2 theta_h = vec2(length(cross(litNormal, light + view)), litCosine + cos_v);
    highp vec2 theta_d = vec2(length(light - view), length(light + view));
    highp float phi_d = lustraShadePhiD(theta_h, theta_d, litCosine, cos_v);

    highp float slope = sqrt(variance);
    highp vec2 widths = vec2({{WIDTHS}});
    highp float width = widths.x;
    highp float away = theta_h.x / (theta_d.y * sqrt(width * width + variance) + opposedGuard);
    highp float added = lustraShadeAddedVariance(slope, away);
    highp float sharpness = width / sqrt(width * width + added);
    highp vec2 level = lustraShadeLevel(sqrt(sharpness));
    highp vec4 places = vec4(0.0, 0.0, 0.0, 0.0);
    highp vec4 upper = vec4(0.0, 0.0, 0.0, 0.0);
    highp vec3 zoomed = normal;
    highp float between = 0.0;
    highp float scale = pi * cosine / lustraShadeLevelDivisor(litCosine, slope);
    int first = {{COUNT}};
    int second = {{COUNT}};
    if (level.x > 0.5)
    {
        // The last layer holds the levels side by side, each as a column of slices.
        highp vec3 size = vec3(22.0, 10.0, 18.0);
        highp float side = {{TEXTURE_SIDE}};
        highp vec2 tilt = lustraShadeLevelThetaH(theta_h, theta_h.x * sharpness / width);
        highp vec3 place = vec3(tilt.x, lustraShadeLevelDifference(phi_d, theta_d));
        highp vec3 texel = lustraShadeTexel(place, size);
        highp float slice = min(floor(texel.z - 0.5), size.z - 2.0);
        highp vec2 corner = texel.xy + vec2(level.x - 1.0, slice) * size.xy;
        places = vec4(corner, corner.x, corner.y + size.y) / side;
        between = texel.z - 0.5 - slice;
        highp vec3 root = mix(
            textureLod(sphereSet, vec3(places.xy, float(first)), 0.0).rgb,
            textureLod(sphereSet, vec3(places.zw, float(first)), 0.0).rgb,
            between);
        upper = vec4(root, level.y);
        places -= vec4(size.x, 0.0, size.x, 0.0) / side;

        highp vec3 halfway = (light + view) / (theta_d.y + opposedGuard);
        highp vec3 upright = halfway * dot(normal, halfway);
        zoomed = normalize(upright + (normal - upright) * mix(1.0, sharpness, tilt.y));
    }

    if (level.x < 1.5)
    {
        highp float phi = lustraMorphPhi(light, view);
        highp vec4 images = lustraMorphImages(phi);
        first = int(images.z);
        second = int(images.w);
        places = lustraMorph(images.xy, phi, lustraMorphNormal(zoomed, light, view)) * {{IMAGE_SHARE}};
        between = lustraMorphT(images.xy, phi);
    }

    highp vec3 lower = mix(
        textureLod(sphereSet, vec3(places.xy, float(first)), 0.0).rgb,
        textureLod(sphereSet, vec3(places.zw, float(second)), 0.0).rgb,
        between);
    highp float rootScale = sqrt(sqrt(scale));
    highp vec3 lowerRoot = level.x < 1.5 ? sqrt(sqrt(lower)) : rootScale * lower;
    return lustraShadeDecode(mix(lowerRoot, rootScale * upper.rgb, upper.w));
}
