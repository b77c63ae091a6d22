// A set with a finish, under light from all around.
highp vec3 lustraBodyEnvironment(highp vec3 normal, highp vec3 tangent, highp vec3 view)
{
    // The facets that the view sees lean toward it.
    highp vec3 seen = normal;
    highp vec3 along = tangent;
    if ({{ROUGHENS}} > 0)
    {
        highp float added = lustraLevelVariance(lustraAdded());
        seen = normalize(normal + view * (1.2 * added / (abs(dot(normal, view)) + 0.8 * sqrt(added) + 1e-6)));
        along = normalize(tangent - seen * dot(seen, tangent) + 1e-9);
    }

    highp float knot = lustraKnot(dot(seen, view));
    highp vec4 parts = lustraBodyParts(knot);
    if ({{RECOLORS}} > 0)
    {
        lustraChange = lustraColorChange(lustraFinishColor, knot);
        lustraShares = lustraBodyShares(parts);
        lustraSharpMeasure = lustraBodyMeasure(lustraShares.x);
        lustraRoughMeasure = lustraBodyMeasure(lustraShares.y);
        lustraOldSum = vec3(0.0, 0.0, 0.0);
        lustraNewSum = vec3(0.0, 0.0, 0.0);
    }

    highp vec3 radiance = lustraSetEnvironment(seen, along, view);
    if ({{RECOLORS}} > 0)
    {
        if ({{HAS_LIFT}} > 0)
        {
            highp float unit = parts.w * (lustraGrey(lustraOldSum) + 0.02);
            highp vec3 lifted = max(lustraChange, vec3(0.0, 0.0, 0.0)) * (lustraLiftedShare() * unit);
            radiance += lifted * lustraPrefiltered(normal, 1.0);
            lustraNewSum += lifted;
        }

        // Each look-up's share is a guess, but the albedo is known.
        const highp float blackGuard = 1e-3;
        radiance *= (lustraChangedAlbedo(lustraOldSum, lustraChange, parts) + blackGuard)
            / (abs(lustraNewSum) + blackGuard);
    }

    return radiance;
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
        radiance *= lustraSparkleAllRound(flake, own, opposite);
    }

    if ({{IS_COATED}} > 0)
    {
        highp vec3 mirrored = lustraPrefiltered(reflect(-view, lustraFinishNormal), lustraFinishCoat.y);
        radiance = lustraCoatedAllRound(radiance, mirrored, normal, view);
    }

    return radiance;
}
