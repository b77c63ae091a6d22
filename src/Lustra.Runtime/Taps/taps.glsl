// Where a view lies in the table: its azimuth as a share of a turn, and its angle from 0 to 1.
highp vec2 lustraViewPlace(highp vec3 normal, highp vec3 tangent, highp vec3 view)
{
    // The guard stops atan(0, 0) head-on, where all azimuths are alike.
    highp float turn = atan(dot(view, cross(normal, tangent)), dot(view, tangent) + 1e-12) / 6.28318531;
    highp float cosView = clamp(dot(normal, view), 0.0, 1.0);
    return vec2(turn - floor(turn), 0.5 * (sqrt(1.0 - cosView) + 1.0 - sqrt(cosView)));
}

// One look-up. A pose is a facet's normal in stereographic x and y, a lean from its reflection to it, and a roughness.
void lustraTap(
    highp vec4 pose, highp vec3 weight, highp vec3 tangent, highp vec3 side, highp vec3 normal, highp vec3 view,
    inout highp vec3 sum, inout highp vec3 total)
{
    highp vec3 facet = (pose.x * tangent + pose.y * side + normal) * (2.0 / (1.0 + dot(pose.xy, pose.xy))) - normal;
    sum += weight * lustraPrefiltered(normalize(mix(reflect(-view, facet), facet, pose.z) + 1e-6 * normal), pose.w);
    total += weight;
}

// The radiance toward the viewer under the environment, in linear Rec. 709. The unit vectors point away from the
// surface, in the space that lustraPrefiltered takes, and the tangent is perpendicular to the normal.
highp vec3 lustraEnvironment(highp vec3 normal, highp vec3 tangent, highp vec3 view)
{
    highp vec2 place = lustraViewPlace(normal, tangent, view);
    highp vec3 side = cross(normal, tangent), sum = vec3(0.0, 0.0, 0.0), total = sum;
    highp vec4 shares;

    // Written out, as some compilers would keep a loop and index the table the slow way.
    SET_TERMS
    highp vec3 albedo = lustraViewTexel(0, place).rgb;
    return max(sum, 0.0) * albedo / max(total, 0.5 * albedo + 1e-12);
}
