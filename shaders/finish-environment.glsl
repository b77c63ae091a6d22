// A set with a finish, under light from all around.
highp vec3 lustraBodyEnvironment(highp vec3 normal, highp vec3 tangent, highp vec3 view)
{
    highp vec3 lifted = vec3(0.0, 0.0, 0.0);
    if ({{RECOLORS}} > 0)
    {
        highp vec3 parts = lustraPartAlbedos(clamp(dot(normal, view), 0.0, 1.0));
        lustraChange = lustraColorChange(lustraFinishColor, parts);
        lustraSharpMeasure = lustraBodyMeasure(parts, 0.0);
        lustraRoughMeasure = lustraBodyMeasure(parts, 1.0);
        lustraRoughFading = lustraFading(lustraChange) * (1.0 - lustraRoughGloss(parts));

        // A black body has no look-up of its own to brighten.
        if ({{IS_DARK}} > 0)
        {
            highp float share = lustraLift() / (lustraOwnColor().w + lustraLift());
            lifted = lustraChange * (share * parts.z) * lustraPrefiltered(normal, 1.0);
        }
    }

    return max(lustraSetEnvironment(normal, tangent, view) + lifted, vec3(0.0, 0.0, 0.0));
}

// The body's light under the coat, which mirrors this radiance.
highp vec3 lustraCoatedAllRound(highp vec3 body, highp vec3 mirrored, highp vec3 normal, highp vec3 view)
{
    highp vec4 coat = lustraFinishCoat;
    highp float scatter = lustraScatter(lustraAdded());
    return body * lustraUnderCoatAllRound(coat, dot(normal, view), lustraUndercoat(), scatter)
        + mirrored * (coat.x * lustraCoatAlbedo(coat, dot(lustraFinishNormal, view)));
}

highp vec3 lustraEnvironment(highp vec3 normal, highp vec3 tangent, highp vec3 view)
{
    highp vec3 radiance = lustraBodyEnvironment(normal, tangent, view);
    if ({{SPARKLES}} > 0)
    {
        const highp float flakeRoughness = 0.25;
        highp vec4 flake = lustraNearestFlake(lustraFinishSparkle, lustraFinishFlakes, normal, lustraFinishUp);
        highp vec3 own = lustraPrefiltered(reflect(-view, normalize(normal + flake.xyz)), flakeRoughness);
        highp vec3 opposite = lustraPrefiltered(reflect(-view, normalize(normal - flake.xyz)), flakeRoughness);
        radiance *= lustraSkySparkle(flake, own, opposite);
    }

    if ({{IS_COATED}} > 0)
    {
        highp vec3 mirrored = lustraPrefiltered(reflect(-view, lustraFinishNormal), lustraFinishCoat.y);
        radiance = lustraCoatedAllRound(radiance, mirrored, normal, view);
    }

    return radiance;
}
