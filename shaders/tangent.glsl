// The tangent for an anisotropic Lustra sphere set.

// For a mesh without tangents, in a fragment shader: the direction of rising u, and in w the sign that turns
// normal x tangent toward rising v. That must point up the image, so give glTF's coordinates as (u, -v).
highp vec4 lustraUvTangent(highp vec3 normal, highp vec3 position, highp vec2 uv)
{
    // Gives a zero vector, and not 0 / 0, where the coordinates do not change.
    const highp float flatGuard = 1e-30;
    highp vec3 dp_dx = dFdx(position);
    highp vec3 dp_dy = dFdy(position);
    highp vec2 duv_dx = dFdx(uv);
    highp vec2 duv_dy = dFdy(uv);
    highp float winding = sign(duv_dx.x * duv_dy.y - duv_dx.y * duv_dy.x);
    highp vec3 dp_du = (dp_dx * duv_dy.y - dp_dy * duv_dx.y) * winding;
    return vec4(dp_du / (length(dp_du) + flatGuard), winding * sign(dot(cross(dp_dx, dp_dy), normal)));
}

// The mesh's tangent if it has one, and otherwise one that runs in circles about "up", as in Lustra's renderer.
highp vec4 lustraGrainOrCircles(highp vec3 normal, highp vec4 tangent, highp vec3 up)
{
    // A tangent with a smaller squared length is missing.
    const highp float missingGuard = 1e-8;
    return dot(tangent.xyz, tangent.xyz) > missingGuard ? tangent : vec4(cross(up, normal), 1.0);
}

// The unit tangent to shade with. As in glTF's KHR_materials_anisotropy, the direction is (1, 0) or a map's
// 2 * rg - 1, and the rotation is in radians, from the tangent toward the bitangent. Without a usable tangent, the
// grain runs in circles about the y axis.
highp vec3 lustraGrain(highp vec3 normal, highp vec4 tangent, highp vec2 direction, highp float rotation)
{
    // The guards catch a tangent along the normal, a normal along the y axis, and a map's grey, which points nowhere.
    const highp float parallelGuard = 1e-8;
    const highp float poleGuard = 1e-6;
    const highp float greyGuard = 1e-4;
    highp vec3 side = cross(normal, tangent.xyz);
    side = dot(side, side) > parallelGuard ? side : cross(normal, vec3(normal.z + poleGuard, 0.0, -normal.x));
    side = normalize(side);
    highp vec2 unit = dot(direction, direction) > greyGuard ? normalize(direction) : vec2(1.0, 0.0);
    highp vec2 turned = unit * cos(rotation) + vec2(-unit.y, unit.x) * sin(rotation);
    highp float across = tangent.w < 0.0 ? -turned.y : turned.y;
    return turned.x * cross(side, normal) + across * side;
}
