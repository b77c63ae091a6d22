// The grain follows the mesh's tangents, or else its UVs. These turn it, as in glTF's KHR_materials_anisotropy.
uniform float grain_degrees = 0.0;
uniform bool use_direction_map = false;
uniform sampler2D direction_map;
{{CARRIER}}
highp vec3 lustraMeshGrain(
    highp vec3 normal, highp vec3 tangent, highp vec3 binormal, highp vec3 position, highp vec2 uv, highp vec3 up)
{
    highp vec4 frame = lustraGrainOrCircles(normal, lustraUvTangent(normal, position, vec2(uv.x, -uv.y)), up);
    frame = dot(tangent, tangent) > 0.5 ? vec4(tangent, dot(cross(normal, tangent), binormal)) : frame;
    highp vec2 direction = use_direction_map ? 2.0 * texture(direction_map, uv).rg - 1.0 : vec2(1.0, 0.0);
    return lustraGrain(normal, frame, direction, radians(grain_degrees));
}
