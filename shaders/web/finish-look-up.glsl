// For the look-ups of one view: the change of colour, and what measures the body in sharp ones and in rough ones.
vec3 lustraChange;
vec3 lustraSharpMeasure;
vec3 lustraRoughMeasure;

float lustraAdded()
{
    return lustraAddedVariance(lustraFinishRoughen, lustraFinishCoat);
}

vec4 lustraLookUp(vec3 weight, float roughness)
{
    vec3 changed = weight;
    float widened = roughness;
    if ({{RECOLORS}} > 0)
    {
        changed += lustraChange * dot(weight, mix(lustraSharpMeasure, lustraRoughMeasure, lustraBodySide(roughness)));
    }

    if ({{ROUGHENS}} > 0)
    {
        widened = lustraRoughened(roughness, lustraAdded());
    }

    return vec4(changed, widened);
}
