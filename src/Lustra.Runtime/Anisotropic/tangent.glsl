// The tangent for an anisotropic Lustra sphere set, for GLSL ES 3.00 and later.

// For a mesh without tangents, in a fragment shader: the direction of rising u, and in w the sign that turns
// normal x tangent toward rising v. That must point up the image, so give glTF's coordinates as (u, -v).
highp vec4 lustraUvTangent(highp vec3 normal, highp vec3 position, highp vec2 uv)
{
    highp vec3 right = dFdx(position), up = dFdy(position);
    highp vec2 s = dFdx(uv), t = dFdy(uv);
    highp float turn = sign(s.x * t.y - s.y * t.x);
    highp vec3 along = (right * t.y - up * s.y) * turn;
    return vec4(along / (length(along) + 1e-30), turn * sign(dot(cross(right, up), normal)));
}

// The unit tangent to shade with. As in glTF's KHR_materials_anisotropy, the direction is (1, 0) or a map's
// 2 * rg - 1, and the rotation is in radians, from the tangent toward the bitangent. Without a usable tangent, the
// grain runs in circles about the y axis.
highp vec3 lustraGrain(highp vec3 normal, highp vec4 tangent, highp vec2 direction, highp float rotation)
{
    highp vec3 side = cross(normal, tangent.xyz);
    side = dot(side, side) > 1e-8 ? side : cross(normal, vec3(normal.z + 1e-6, 0.0, -normal.x));
    side = normalize(side);
    highp vec2 unit = dot(direction, direction) > 1e-4 ? normalize(direction) : vec2(1.0, 0.0);
    highp vec2 turned = unit * cos(rotation) + vec2(-unit.y, unit.x) * sin(rotation);
    return turned.x * cross(side, normal) + (tangent.w < 0.0 ? -turned.y : turned.y) * side;
}
