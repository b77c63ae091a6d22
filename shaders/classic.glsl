// A classic Lustra sphere set: images of a lit ball, and Mihalik and Durikovic's morph between the two nearest. The
// equations are the paper's. The geometry needs 32-bit floats, as a texel is narrower than two steps of a 16-bit float.
//
// Both lustraShade functions give the colour under a light of intensity 1: pi * f * cos, in linear Rec. 709. The unit
// vectors point away from the surface, in any one space. The spread is how far the normal turns across the pixel, in
// radians, and picks the mipmap; 0 is the sharpest.

// phi, the angle between the light and the view.
highp float lustraMorphPhi(highp vec3 light, highp vec3 view)
{
    return atan(length(cross(view, light)), dot(view, light));
}

// The turn by -gamma: the normal in a frame with the view along z and the light in the plane y = 0.
highp vec3 lustraMorphNormal(highp vec3 normal, highp vec3 light, highp vec3 view)
{
    // Below this sine, light and view span no plane, and any frame about the view will do.
    const highp float planeGuard = 1e-4;
    highp vec3 up = cross(view, light);
    highp float sin_phi = length(up);
    highp vec2 across = vec2(length(cross(normal, view)), 0.0);
    if (sin_phi > planeGuard)
    {
        across = vec2(dot(normal, cross(up, view)), dot(normal, up)) / sin_phi;
    }

    return vec3(across, dot(normal, view));
}

// Equation 3: k slides from the highlight's share of the turn to the diffuse shading's, by alpha_h, the angle from the
// half vector to (n.x, 0, n.z).
highp float lustraMorphK(highp vec3 n, highp float phi)
{
    // Stops 0 / 0 at the top and the bottom of the ball.
    const highp float poleGuard = 1e-12;
    highp vec2 halfway = vec2(sin(0.5 * phi), cos(0.5 * phi));
    highp float sin_alpha_h = abs(n.x * halfway.y - n.z * halfway.x) / max(length(n.xz), poleGuard);
    sin_alpha_h = dot(n.xz, halfway) < 0.0 ? 1.0 : sin_alpha_h;
    return mix({{NEAR_SHARE}}, {{FAR_SHARE}}, sin_alpha_h);
}

// Equation 4: where to read the images at the angles phi_1 and phi_2, as xy and zw. Equal angles mean one image alone.
highp vec4 lustraMorph(highp vec2 angles, highp float phi, highp vec3 n)
{
    // The paper's k beyond the range of the images.
    const highp float outsideK = 0.75;

    // Keeps the filter from reaching the black outside the disc.
    const highp float rimGuard = 0.995;
    highp float k = angles.x < angles.y ? lustraMorphK(n, phi) : outsideK;
    highp vec2 delta_phi = angles - phi;
    highp vec2 x = n.x * cos(k * delta_phi) + n.z * sin(k * delta_phi);
    return 0.5 + 0.5 * rimGuard * vec4(x.x, -n.y, x.y, -n.y);
}

// Equation 1: t, the share of the second image.
highp float lustraMorphT(highp vec2 angles, highp float phi)
{
    return angles.x < angles.y ? clamp((phi - angles.x) / (angles.y - angles.x), 0.0, 1.0) : 0.0;
}

highp float lustraLevel(highp float spread)
{
    return log2(max(spread * 0.5 * {{SIZE}}, 1.0));
}

// The two images about phi: their angles as xy, and their layers as zw.
highp vec4 lustraMorphImages(highp float phi)
{
    const highp float angles[{{COUNT}}] = float[]({{ANGLES}});
    int passed = 0;
    for (int i = 0; i < {{COUNT}}; i++)
    {
        passed += int(phi >= angles[i]);
    }

    int first = max(passed - 1, 0);
    int second = min(passed, {{COUNT}} - 1);
    return vec4(angles[first], angles[second], float(first), float(second));
}

// For any number of lights: all images in one array texture.
highp vec3 lustraShade(
    highp sampler2DArray sphereSet, highp vec3 normal, highp vec3 light, highp vec3 view, highp float spread)
{
    highp float phi = lustraMorphPhi(light, view);
    highp vec4 images = lustraMorphImages(phi);
    int first = int(images.z);
    int second = int(images.w);

    // An image may take up only a part of its layer.
    highp vec4 places = lustraMorph(images.xy, phi, lustraMorphNormal(normal, light, view)) * {{IMAGE_SHARE}};
    return mix(
        textureLod(sphereSet, vec3(places.xy, float(first)), lustraLevel(spread)).rgb,
        textureLod(sphereSet, vec3(places.zw, float(second)), lustraLevel(spread)).rgb,
        lustraMorphT(images.xy, phi));
}

// For one distant light and a distant viewer: the program binds the two images about the light's angle, and passes
// theirs in radians.
highp vec3 lustraShadePair(
    highp sampler2D first, highp sampler2D second, highp vec2 angles, highp vec3 normal, highp vec3 light,
    highp vec3 view, highp float spread)
{
    highp float phi = lustraMorphPhi(light, view);
    highp vec4 places = lustraMorph(angles, phi, lustraMorphNormal(normal, light, view));
    return mix(
        textureLod(first, places.xy, lustraLevel(spread)).rgb,
        textureLod(second, places.zw, lustraLevel(spread)).rgb,
        lustraMorphT(angles, phi));
}
