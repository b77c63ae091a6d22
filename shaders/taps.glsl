// Where a view lies in the table: phi_v as a share of a turn, and theta_v from 0 head-on to 1 at grazing.
highp vec2 lustraViewPlace(highp vec3 normal, highp vec3 tangent, highp vec3 view)
{
    // Stops atan(0, 0) head-on, where all azimuths are alike.
    const highp float headOnGuard = 1e-12;
    highp float phi_v = atan(dot(view, cross(normal, tangent)), dot(view, tangent) + headOnGuard) / 6.28318531;
    highp float cos_v = clamp(dot(normal, view), 0.0, 1.0);
    return vec2(phi_v - floor(phi_v), 0.5 * (sqrt(1.0 - cos_v) + 1.0 - sqrt(cos_v)));
}

// One look-up: the view, mirrored in a facet. The pose holds the facet's normal as a stereographic x and y, how far the
// look-up leans from the reflection toward that normal, and the roughness.
highp vec3 lustraTap(
    highp vec3 weight, highp vec4 pose, highp vec3 tangent, highp vec3 side, highp vec3 normal, highp vec3 view)
{
    // Keeps the direction from vanishing where the reflection is opposite to the facet's normal.
    const highp float opposedGuard = 1e-6;
    highp vec3 facet = (pose.x * tangent + pose.y * side + normal) * (2.0 / (1.0 + dot(pose.xy, pose.xy))) - normal;
    highp vec3 direction = normalize(mix(reflect(-view, facet), facet, pose.z) + opposedGuard * normal);
    highp vec4 look = lustraLookUp(weight, pose.w);
    return look.rgb * lustraPrefiltered(direction, look.w);
}

// The radiance toward the viewer under the environment, in linear Rec. 709. The unit vectors point away from the
// surface, in the space that lustraPrefiltered takes, and the tangent is perpendicular to the normal.
highp vec3 lustraEnvironment(highp vec3 normal, highp vec3 tangent, highp vec3 view)
{
    // Stops 0 / 0 in a channel that reflects nothing.
    const highp float blackGuard = 1e-12;
    highp vec2 place = lustraViewPlace(normal, tangent, view);
    highp vec3 side = cross(normal, tangent);

    // A texel holds the shares of four taps.
    highp mat4 shares;
    shares[{{TEXEL}}] = lustraViewTexel(1 + {{TEXEL}}, place);

    // The weights are scaled to the albedo, but by no more than a factor of two.
    highp vec3 total = vec3(0.0, 0.0, 0.0);
    total += shares[{{GROUP}}][{{PART}}] * vec3({{COLOR}});
    highp vec3 albedo = lustraViewTexel(0, place).rgb;
    highp vec3 gain = albedo / max(total, 0.5 * albedo + blackGuard);

    // Unrolled, as some compilers would keep a loop and index the table dynamically, which is slow.
    highp vec3 sum = vec3(0.0, 0.0, 0.0);
    sum += lustraTap(shares[{{GROUP}}][{{PART}}] * vec3({{COLOR}}) * gain, vec4({{POSE}}), tangent, side, normal, view);
    return max(sum, vec3(0.0, 0.0, 0.0));
}
