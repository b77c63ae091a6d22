// The mesh's own tangent, and that of the coordinates for maps, which a mesh without any is given.
varying vec3 viewerTangent, viewerMapTangent;

// A mesh without tangents gets circles about the vertical, as in the renderer.
vec3 viewerGrain(vec3 normal, vec3 tangent)
{
    vec3 hint = dot(tangent, tangent) > 1e-8 ? tangent : cross(viewMatrix[1].xyz, normal);
    vec3 side = cross(normal, hint);
    side = normalize(dot(side, side) > 1e-10 ? side : cross(normal, viewMatrix[0].xyz + viewMatrix[2].xyz * 0.37));
    return cross(side, normal);
}
