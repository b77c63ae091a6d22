// What a finish does to each look-up of the environment. For one view, these hold the change of colour; what measures
// the body in a sharp look-up and in a rough one; and the body's share of each.
highp vec3 lustraChange;
highp vec3 lustraSharpMeasure;
highp vec3 lustraRoughMeasure;
highp vec2 lustraShares;

// The sums of the weights, before and after.
highp vec3 lustraOldSum;
highp vec3 lustraNewSum;

highp vec4 lustraLookUp(highp vec3 weight, highp float roughness)
{
    highp vec3 changed = weight;
    highp float widened = roughness;
    if ({{RECOLORS}} > 0)
    {
        highp float kind = lustraLookUpKind(roughness);
        highp float unit = dot(weight, mix(lustraSharpMeasure, lustraRoughMeasure, kind));
        highp vec3 black = lustraBlack(weight, unit, mix(lustraShares.x, lustraShares.y, kind));
        changed = lustraChanged(weight, lustraChange, black, max(unit, 0.0));
        lustraOldSum += weight;
        lustraNewSum += changed;
    }

    if ({{ROUGHENS}} > 0)
    {
        widened = lustraRoughened(roughness, lustraAdded());
    }

    return vec4(changed, widened);
}
