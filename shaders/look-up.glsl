// The weight and the roughness of a look-up of the environment. A finish has its own in place of this.
highp vec4 lustraLookUp(highp vec3 weight, highp float roughness)
{
    return vec4(weight, roughness);
}
