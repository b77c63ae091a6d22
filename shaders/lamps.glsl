// One of the sky's lamps is a dome: its radiance falls as 1 - r^2 from its centre to its rim. The first vec4 holds its
// direction and its radius, as a chord of the unit sphere, and the second its intensity. SkyLamp.cs is the same in C#.

// The radiance toward the viewer under one lamp. The unit vectors are in the space of the sky's map, and the variance
// is that of the pixel's own slopes.
//
// Nearly every pixel takes one value of the blurred set. But a Gaussian's skirt would double the size of a bright lamp
// in a mirror, so a pixel that mirrors a wide lamp sums pieces of it, which crowd about the mirrored point.
highp vec3 lustraLamp(
    highp vec4 first, highp vec4 second, highp vec3 normal, highp vec3 tangent, highp vec3 view, highp float variance)
{
    const int pieces = 12;

    // The radius below which a lamp has no outline, which is also that of the innermost piece.
    const highp float narrow = 0.024;
    const highp float centerGuard = 1e-9;
    highp vec3 center = first.xyz;
    highp float radius = first.w;
    highp float spread = radius * radius / 6.0;

    // How far the lamp's outline shows through the pixel's own blur, and how near to it the mirror direction is.
    highp float outline = smoothstep(1.0, 2.0, radius * radius / (narrow * narrow + 25.0 * variance));
    highp vec3 mirror = reflect(-view, normal);
    highp float gap = length(mirror - center);
    highp float nearness = outline * (1.0 - smoothstep(1.5, 2.1, gap / radius));
    int last = nearness > 0.0 ? pieces + 1 : 0;

    // A turn of the light tilts the half vector by half as much, and by 1 / cos(theta_d) more across their plane.
    highp float stretch = 1.0 / sqrt(max(0.5 + 0.5 * dot(center, view), 0.01));

    // The whole lamp comes first. If it has an outline, its blur stops short of the mirror direction.
    highp vec3 light = center;
    highp float blur = mix(spread * stretch, min(spread, 0.04 * gap * gap), outline);
    highp float weight = (1.0 - nearness) * (1.0 - spread);
    highp float total = 1.0 - nearness;

    // The pieces lie on a spiral from the focus to the rim, in a disc of radius 1.
    highp float inner = min(narrow / radius, 0.3);
    highp vec3 focus = mirror - center * dot(mirror, center);
    focus *= min(gap / radius, 1.0 - 0.7 * inner) / (length(focus) + centerGuard);
    highp vec3 rim = abs(center.y) < 0.9 ? vec3(center.z, 0.0, -center.x) : vec3(0.0, -center.z, center.y);
    rim = normalize(rim);

    highp vec3 sum = vec3(0.0, 0.0, 0.0);
    for (int i = 0; i < pieces + 2; i++)
    {
        highp float cosine = lustraSoftCosine(dot(normal, light), spread + variance);
        sum += weight * lustraEvalBlurred(normal, tangent, light, view, variance + 0.25 * blur, cosine);

        // Software GL runs a loop's body once more than its condition allows, but not so after a break.
        if (i == last)
        {
            break;
        }

        // The innermost piece is a Gaussian whose peak is the lamp's own radiance. The others are points.
        highp float along = max(float(i) - 0.5, 0.0) / float(pieces);
        highp float away = i == 0 ? 0.0 : mix(inner, 1.0, along * sqrt(along));
        highp float ring = 3.0 * away * (1.0 - inner) * sqrt(along) * (1.0 - dot(focus, rim)) / float(pieces);
        highp float area = i == 0 ? inner * inner : ring;
        highp vec3 place = mix(focus, rim, away);
        highp float square = dot(place, place) * radius * radius;
        light = center * (1.0 - 0.5 * square) + place * (radius * sqrt(1.0 - 0.25 * square));
        spread = i == 0 ? 0.5 * area * radius * radius : 0.25 * radius * radius / float(pieces);
        blur = i == 0 ? spread * stretch : 0.0;
        weight = 2.0 * nearness * area * (1.0 - dot(place, place));
        total += weight;

        // The golden angle.
        rim = 0.67549029 * cross(center, rim) - 0.73736888 * rim;
    }

    return second.rgb * sum / total;
}
