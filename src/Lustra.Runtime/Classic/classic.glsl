// A classic Lustra sphere set (Mihalik and Durikovic), for GLSL ES 3.00 and later.
//
// Both lustraShade functions give the colour under a light of intensity 1: pi * f * cos, in linear Rec. 709. The unit
// vectors point away from the surface, in any one space. "spread" is how far the normal turns across the pixel, in
// radians, and picks the mipmap; 0 is the sharpest. The geometry needs highp: a texel is narrower than two steps of
// mediump.

// Where to read the images at two angles, as xy and zw, and how much of the second to take. Equal angles mean one image
// alone.
highp vec4 lustraMorph(highp vec2 angles, highp vec3 normal, highp vec3 light, highp vec3 view, out highp float blend)
{
    // The normal in a frame with the view along z and the light in the plane y = 0. At PHI 0 and 180 any such frame
    // will do.
    highp vec3 up = cross(view, light);
    highp float sinPhi = length(up), phi = atan(sinPhi, dot(view, light));
    highp vec3 n = vec3(length(cross(normal, view)), 0.0, dot(normal, view));
    if (sinPhi > 1e-4)
    {
        n = vec3(vec2(dot(normal, cross(up, view)), dot(normal, up)) / sinPhi, n.z);
    }

    // The paper's k: the sine of the angle from the half vector slides it between the highlight's and the diffuse
    // shading's.
    highp vec2 halfway = vec2(sin(0.5 * phi), cos(0.5 * phi));
    highp float sinAlpha = dot(n.xz, halfway) < 0.0
        ? 1.0
        : abs(n.x * halfway.y - n.z * halfway.x) / max(length(n.xz), 1e-12);
    bool isBetween = angles.x < angles.y;
    highp vec2 turn = (angles - phi) * (isBetween ? mix(SET_NEAR_SHARE, SET_FAR_SHARE, sinAlpha) : 0.75);
    blend = isBetween ? clamp((phi - angles.x) / (angles.y - angles.x), 0.0, 1.0) : 0.0;

    // The shrink keeps the filter from reaching the black outside the disc.
    highp vec2 x = n.x * cos(turn) + n.z * sin(turn);
    return 0.5 + 0.5 * 0.995 * vec4(x.x, -n.y, x.y, -n.y);
}

highp float lustraLevel(highp float spread)
{
    return log2(max(spread * 0.5 * SET_SIZE, 1.0));
}

// For any number of lights: all images in one array texture.
highp vec3 lustraShade(
    highp sampler2DArray sphereSet, highp vec3 normal, highp vec3 light, highp vec3 view, highp float spread)
{
    const int count = SET_COUNT;
    const highp float angles[count] = float[count](SET_ANGLES);

    highp float phi = atan(length(cross(view, light)), dot(view, light)), blend;
    int passed = 0;
    for (int i = 0; i < count; i++)
    {
        passed += int(phi >= angles[i]);
    }

    int first = max(passed - 1, 0), second = min(passed, count - 1);
    highp vec4 places = lustraMorph(vec2(angles[first], angles[second]), normal, light, view, blend);
    return mix(
        textureLod(sphereSet, vec3(places.xy, float(first)), lustraLevel(spread)).rgb,
        textureLod(sphereSet, vec3(places.zw, float(second)), lustraLevel(spread)).rgb,
        blend);
}

// For one distant light and a distant viewer: the program binds the two images about the light's angle, and passes
// theirs in radians.
highp vec3 lustraShadePair(
    highp sampler2D first, highp sampler2D second, highp vec2 angles, highp vec3 normal, highp vec3 light,
    highp vec3 view, highp float spread)
{
    highp float blend;
    highp vec4 places = lustraMorph(angles, normal, light, view, blend);
    return mix(textureLod(first, places.xy, lustraLevel(spread)).rgb,
        textureLod(second, places.zw, lustraLevel(spread)).rgb, blend);
}
