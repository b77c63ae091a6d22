
// The grain follows the mesh's tangents, or else its UVs. These turn it, as in glTF's KHR_materials_anisotropy.
uniform float grain_degrees = 0.0;
uniform bool use_direction_map = false;
uniform sampler2D direction_map;
SET_CARRIER
highp vec3 lustraMeshGrain(
    highp vec3 normal, highp vec3 tangent, highp vec3 binormal, highp vec3 position, highp vec2 uv,
    highp vec2 direction, highp vec3 up)
{
    highp vec4 frame = lustraUvTangent(normal, position, vec2(uv.x, -uv.y));
    frame = dot(frame.xyz, frame.xyz) > 0.5 ? frame : vec4(cross(up, normal), 1.0);
    frame = dot(tangent, tangent) > 0.5 ? vec4(tangent, dot(cross(normal, tangent), binormal)) : frame;
    direction = use_direction_map ? 2.0 * direction - 1.0 : vec2(1.0, 0.0);
    return lustraGrain(normal, frame, direction, radians(grain_degrees));
}
