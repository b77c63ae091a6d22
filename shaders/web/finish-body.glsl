// The set in another colour and roughness. It defines all that a set does, on the set's functions.
vec3 lustraEvalBlurred(vec3 normal, vec3 tangent, vec3 light, vec3 view, float variance, float cosine)
{
    const float darkGuard = 1e-12;
    float blur = variance;
    float soft = cosine;
    if ({{ROUGHENS}} > 0)
    {
        // The facets shadow as much light as they catch beyond the plain cosine.
        blur += lustraLevelVariance(lustraAdded());
        soft = max(lustraSoftCosine(dot(normal, light), blur), cosine);
    }

    vec3 value = lustraSetEvalBlurred(normal, tangent, light, view, blur, soft) / (soft + darkGuard);
    if ({{ROUGHENS}} > 0)
    {
        value = lustraRoughen(value, lustraColorAlbedo(lustraOwnColor().rgb), lustraAdded());
    }

    if ({{RECOLORS}} > 0)
    {
        value = lustraRecolor(value, lustraFinishColor, normal, light, view, variance + lustraAdded());
    }

    return value * cosine;
}

vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    return lustraEvalBlurred(normal, tangent, light, view, 0.0, max(dot(normal, light), 0.0));
}

vec4 lustraHighlight()
{
    vec4 own = lustraSetHighlight();
    return vec4(own.xy, sqrt(own.zw * own.zw + lustraAdded()));
}

vec3 lustraAlbedo(vec3 normal, vec3 tangent, vec3 view)
{
    vec3 albedo = lustraSetAlbedo(normal, tangent, view);
    if ({{RECOLORS}} > 0)
    {
        vec3 parts = lustraPartAlbedos(clamp(dot(normal, view), 0.0, 1.0));
        float unit = lustraUnitAlbedo(albedo, parts);
        albedo = max(albedo + lustraColorChange(lustraFinishColor, parts) * unit, vec3(0.0, 0.0, 0.0));
    }

    return albedo;
}

vec3 lustraEnvironment(vec3 normal, vec3 tangent, vec3 view)
{
    vec3 lifted = vec3(0.0, 0.0, 0.0);
    if ({{RECOLORS}} > 0)
    {
        vec3 parts = lustraPartAlbedos(clamp(dot(normal, view), 0.0, 1.0));
        lustraChange = lustraColorChange(lustraFinishColor, parts);
        lustraSharpMeasure = lustraBodyMeasure(parts, 0.0);
        lustraRoughMeasure = lustraBodyMeasure(parts, 1.0);

        // A black body has no look-up of its own to brighten.
        if ({{IS_DARK}} > 0)
        {
            float share = lustraLift() / (lustraOwnColor().w + lustraLift());
            lifted = lustraChange * (share * parts.z) * lustraPrefiltered(normal, 1.0);
        }
    }

    return max(lustraSetEnvironment(normal, tangent, view) + lifted, vec3(0.0, 0.0, 0.0));
}
