varying vec3 viewerTangent;

// A mesh without tangents gets circles about the vertical, as in the renderer.
mat3 viewerFrame(vec3 normal)
{
    vec3 hint = dot(viewerTangent, viewerTangent) > 1e-8 ? viewerTangent : cross(viewMatrix[1].xyz, normal);
    vec3 side = cross(normal, hint);
    side = normalize(dot(side, side) > 1e-10 ? side : cross(normal, viewMatrix[0].xyz + viewMatrix[2].xyz * 0.37));
    return mat3(cross(side, normal), side, normal);
}
