vec4 lustraTableTexel(int column, float place)
{
    return lustraTableAt(vec2(float(column), place * float({{ROWS}} - 1)));
}

// After the albedo the table has its Lambertian part, and then two texels for each patch of the rest. Each patch is one
// look-up of the environment on either side of the plane of incidence, blurred to the patch's width.
vec3 lustraEnvironment(vec3 normal, vec3 view)
{
    float cosView = dot(normal, view);
    float place = lustraViewAngle(normal, view);
    vec3 side = cross(normal, view);
    vec3 axis = abs(normal.x) < 0.9 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0);
    side = dot(side, side) > 1e-10 ? side : cross(normal, axis);
    side = normalize(side);
    mat3 frame = mat3(cross(side, normal), side, normal);
    vec3 toViewer = vec3(sqrt(max(1.0 - cosView * cosView, 0.0)), 0.0, cosView);

    vec3 sum = lustraLookUp(lustraTableTexel(1, place).rgb, 1.0).rgb * lustraPrefiltered(normal, 1.0);
    for (int column = 2; column < 2 + 2 * {{PATCHES}}; column += 2)
    {
        vec3 shape = lustraTableTexel(column + 1, place).rgb;
        vec3 light = reflect(-toViewer, vec3(shape.xy, sqrt(max(1.0 - dot(shape.xy, shape.xy), 0.0))));
        vec4 look = lustraLookUp(lustraTableTexel(column, place).rgb, shape.z);
        vec3 bothSides = lustraPrefiltered(frame * light, look.w)
            + lustraPrefiltered(frame * (light * vec3(1.0, -1.0, 1.0)), look.w);
        sum += 0.5 * bothSides * look.rgb;
    }

    return max(sum, vec3(0.0, 0.0, 0.0));
}
