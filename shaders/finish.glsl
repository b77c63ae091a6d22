// A set with a finish, under one lamp. The body is the set in its new colour and roughness. Sparkle and coat lie on it.
highp float lustraAdded()
{
    return lustraAddedVariance(lustraFinishRoughen, lustraFinishCoat);
}

highp vec3 lustraBodyEvalBlurred(
    highp vec3 normal, highp vec3 tangent, highp vec3 light, highp vec3 view, highp float variance, highp float cosine)
{
    const highp float darkGuard = 1e-12;
    highp float blur = variance;
    highp float soft = cosine;
    if ({{ROUGHENS}} > 0)
    {
        // The facets shadow as much light as they catch beyond the plain cosine.
        blur += lustraLevelVariance(lustraAdded());
        soft = max(lustraSoftCosine(dot(normal, light), blur), cosine);
    }

    highp vec3 value = lustraSetEvalBlurred(normal, tangent, light, view, blur, soft) / (soft + darkGuard);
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

// The body's albedo head-on.
highp vec3 lustraUndercoat()
{
    highp vec3 color = {{RECOLORS}} > 0 ? lustraFinishColor : lustraOwnColor().rgb;
    return lustraColorAlbedo(color);
}

// The factor on the body's light from one direction.
highp vec3 lustraPassed(highp vec3 normal, highp vec3 light, highp vec3 view, highp float variance)
{
    highp vec3 factor = vec3(1.0, 1.0, 1.0);
    if ({{IS_COATED}} > 0)
    {
        highp float scatter = lustraScatter(lustraAdded());
        factor = lustraUnderCoat(lustraFinishCoat, dot(normal, light), dot(normal, view), lustraUndercoat(), scatter);
    }

    if ({{SPARKLES}} > 0)
    {
        factor *= lustraSparkle(lustraFinishSparkle, lustraFinishFlakes, normal, lustraFinishUp, light, view, variance);
    }

    return factor;
}

highp vec3 lustraEvalBlurred(
    highp vec3 normal, highp vec3 tangent, highp vec3 light, highp vec3 view, highp float variance, highp float cosine)
{
    highp vec3 value = lustraBodyEvalBlurred(normal, tangent, light, view, variance, cosine)
        * lustraPassed(normal, light, view, variance);
    if ({{IS_COATED}} > 0)
    {
        value += max(dot(lustraFinishNormal, light), 0.0)
            * lustraCoatHighlight(lustraFinishCoat, lustraFinishNormal, light, view, variance);
    }

    return value;
}
