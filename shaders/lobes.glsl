// One look-up. A lobe is a weight, and in w a stereographic offset from the mirror direction toward the normal.
highp vec3 lustraSingle(highp vec4 lobe, highp float roughness, highp vec3 mirror, highp vec3 tilt)
{
    highp vec4 look = lustraLookUp(lobe.rgb, roughness);
    return look.rgb * lustraPrefiltered((lobe.w * tilt + mirror) * (2.0 / (1.0 + lobe.w * lobe.w)) - mirror, look.w);
}

// Two look-ups, on either side of the plane of incidence. A later column of the table holds their offset to the side.
highp vec3 lustraPair(
    int column, highp float place, highp float roughness, highp vec3 mirror, highp vec3 tilt, highp vec3 side)
{
    highp vec4 lobe = lustraLobe(column, place);
    highp float offset = lustraLobe(column + {{PAIR_COUNT}}, place).w;
    highp float scale = 2.0 / (1.0 + lobe.w * lobe.w + offset * offset);
    highp vec3 middle = (lobe.w * tilt + mirror) * scale - mirror;
    highp vec3 aside = side * (offset * scale);
    highp vec4 look = lustraLookUp(lobe.rgb, roughness);
    return 0.5 * look.rgb * (lustraPrefiltered(middle + aside, look.w) + lustraPrefiltered(middle - aside, look.w));
}

// The radiance toward the viewer under the environment, in linear Rec. 709. The unit vectors point away from the
// surface, in the space that lustraPrefiltered takes.
highp vec3 lustraEnvironment(highp vec3 normal, highp vec3 view)
{
    // Stops 0 / 0 head-on, where there is no plane of incidence and no lobe has an offset.
    const highp float headOnGuard = 1e-12;
    highp float place = lustraViewAngle(normal, view);
    highp vec3 mirror = 2.0 * dot(normal, view) * normal - view;
    highp vec3 side = cross(normal, view);
    side /= length(side) + headOnGuard;
    highp vec3 tilt = cross(side, mirror);

    // Unrolled, as some compilers would keep a loop and index the table dynamically, which is slow.
    highp vec3 sum = vec3(0.0, 0.0, 0.0);
    sum += lustraSingle(lustraLobe({{SINGLE}}, place), {{SINGLE_ROUGHNESS}}, mirror, tilt);
    sum += lustraPair({{PAIR}}, place, {{PAIR_ROUGHNESS}}, mirror, tilt, side);
    return max(sum, vec3(0.0, 0.0, 0.0)) * lustraGain(place);
}
