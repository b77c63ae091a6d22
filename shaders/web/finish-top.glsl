// Sparkle and a clear coat. It defines all that a set does, on the functions of finish-body.glsl.
vec3 lustraUndercoat()
{
    vec3 color = {{RECOLORS}} > 0 ? lustraFinishColor : lustraOwnColor().rgb;
    return lustraColorAlbedo(color);
}

// The factor on the body's light from one direction.
vec3 lustraPassed(vec3 normal, vec3 light, vec3 view, float variance)
{
    vec3 factor = vec3(1.0, 1.0, 1.0);
    if ({{IS_COATED}} > 0)
    {
        float scatter = lustraScatter(lustraAdded());
        factor = lustraUnderCoat(lustraFinishCoat, dot(normal, light), dot(normal, view), lustraUndercoat(), scatter);
    }

    if ({{SPARKLES}} > 0)
    {
        factor *= lustraSparkle(lustraFinishSparkle, lustraFinishFlakes, normal, lustraFinishUp, light, view, variance);
    }

    return factor;
}

// The body's light from all around, under the coat, which mirrors this radiance.
vec3 lustraCoatedAllRound(vec3 body, vec3 mirrored, vec3 normal, vec3 view)
{
    vec4 coat = lustraFinishCoat;
    vec3 passed = lustraUnderCoatAllRound(coat, dot(normal, view), lustraUndercoat(), lustraScatter(lustraAdded()));
    return body * passed + mirrored * (coat.x * lustraCoatAlbedo(coat, dot(lustraFinishNormal, view)));
}

vec3 lustraEvalBlurred(vec3 normal, vec3 tangent, vec3 light, vec3 view, float variance, float cosine)
{
    vec3 value = lustraBodyEvalBlurred(normal, tangent, light, view, variance, cosine)
        * lustraPassed(normal, light, view, variance);
    if ({{IS_COATED}} > 0)
    {
        value += max(dot(lustraFinishNormal, light), 0.0)
            * lustraCoatHighlight(lustraFinishCoat, lustraFinishNormal, light, view, variance);
    }

    return value;
}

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

vec3 lustraEnvironment(vec3 normal, vec3 tangent, vec3 view)
{
    vec3 radiance = lustraBodyEnvironment(normal, tangent, view);
    if ({{SPARKLES}} > 0)
    {
        const float flakeRoughness = 0.25;
        vec4 flake = lustraNearestFlake(lustraFinishSparkle, lustraFinishFlakes, normal, lustraFinishUp);
        vec3 own = lustraPrefiltered(reflect(-view, normalize(normal + flake.xyz)), flakeRoughness);
        vec3 opposite = lustraPrefiltered(reflect(-view, normalize(normal - flake.xyz)), flakeRoughness);
        radiance *= lustraSkySparkle(flake, own, opposite);
    }

    if ({{IS_COATED}} > 0)
    {
        vec3 mirrored = lustraPrefiltered(reflect(-view, lustraFinishNormal), lustraFinishCoat.y);
        radiance = lustraCoatedAllRound(radiance, mirrored, normal, view);
    }

    return radiance;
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
    vec3 middle = normalize(center + normal * max(0.3 * sqrt(24.0 * spread) * length(center) - dot(normal, center), 0.0));
    vec3 radiance = lustraBodyRectangle(normal, tangent, view, center, halfWidth, halfHeight, variance)
        * lustraPassed(normal, middle, view, variance + spread);
    if ({{IS_COATED}} > 0)
    {
        radiance += lustraCoatUnderRectangle(view, center, halfWidth, halfHeight, variance);
    }

    return radiance;
}
