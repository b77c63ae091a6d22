// The rest of what a set defines, with its whole finish.
vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    return lustraEvalBlurred(normal, tangent, light, view, 0.0, max(dot(normal, light), 0.0));
}

vec3 lustraAlbedo(vec3 normal, vec3 tangent, vec3 view)
{
    vec3 albedo = lustraBodyAlbedo(normal, tangent, view);
    if ({{IS_COATED}} > 0)
    {
        albedo = lustraCoatedAllRound(albedo, vec3(1.0, 1.0, 1.0), normal, view);
    }

    return albedo;
}

// The coat's reflection of a rectangle: the share of its highlight that the lamp covers, times its albedo.
float lustraCoatUnderRectangle(vec3 view, vec3 center, vec3 halfWidth, vec3 halfHeight, float variance)
{
    vec3 z = lustraFinishNormal;
    vec3 y = normalize(cross(z, vec3(z.z + 1e-6, 0.0, -z.x)));
    vec3 x = cross(y, z);
    vec3 toLamp = vec3(dot(center, x), dot(center, y), dot(center, z));
    vec3 wide = vec3(dot(halfWidth, x), dot(halfWidth, y), dot(halfWidth, z));
    vec3 high = vec3(dot(halfHeight, x), dot(halfHeight, y), dot(halfHeight, z));
    vec3 toViewer = lustraLifted(vec3(dot(view, x), dot(view, y), dot(view, z)));
    float alpha = lustraCoatAlpha(lustraFinishCoat, variance);
    float covered = 0.0;
    if (dot(toLamp, cross(wide, high)) > 0.0 && toLamp.z + abs(wide.z) + abs(high.z) > 0.0)
    {
        covered = lustraGlossyShare(toViewer, toLamp, wide, high, alpha);
    }

    return covered * lustraFinishCoat.x * lustraCoatAlbedo(lustraFinishCoat, toViewer.z);
}

vec3 lustraRectangle(vec3 normal, vec3 tangent, vec3 view, vec3 center, vec3 halfWidth, vec3 halfHeight, float variance)
{
    // A glint lasts while its flake mirrors any part of the lamp.
    float spread = (dot(halfWidth, halfWidth) + dot(halfHeight, halfHeight)) / (24.0 * dot(center, center) + 1e-12);

    // The part of a lamp that is above the horizon lies at least this high.
    float height = 0.3 * sqrt(dot(halfWidth, halfWidth) + dot(halfHeight, halfHeight));
    vec3 middle = normalize(center + normal * max(height - dot(normal, center), 1e-9));
    vec3 radiance = lustraBodyRectangle(normal, tangent, view, center, halfWidth, halfHeight, variance)
        * lustraPassed(normal, middle, view, variance + spread);
    if ({{IS_COATED}} > 0)
    {
        radiance += lustraCoatUnderRectangle(view, center, halfWidth, halfHeight, variance);
    }

    return radiance;
}
