// What rectangle.glsl needs of a finish's body, besides the values of finish.glsl.
vec3 lustraBodyEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    return lustraBodyEvalBlurred(normal, tangent, light, view, 0.0, max(dot(normal, light), 0.0));
}

vec4 lustraBodyHighlight()
{
    vec4 own = lustraSetHighlight();
    return vec4(own.xy, sqrt(own.zw * own.zw + lustraAdded()));
}

vec3 lustraBodyAlbedo(vec3 normal, vec3 tangent, vec3 view)
{
    vec3 albedo = lustraSetAlbedo(normal, tangent, view);
    if ({{RECOLORS}} > 0)
    {
        float knot = lustraKnot(dot(normal, view));
        albedo = lustraChangedAlbedo(albedo, lustraColorChange(lustraFinishColor, knot), lustraBodyParts(knot));
    }

    return albedo;
}
