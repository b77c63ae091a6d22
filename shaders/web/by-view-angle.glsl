// An isotropic table has a row for each view angle, and the albedo in its first column.
vec3 lustraAlbedo(vec3 normal, vec3 tangent, vec3 view)
{
    return lustraTableTexel(0, lustraViewAngle(normal, view)).rgb;
}

vec3 lustraEnvironment(vec3 normal, vec3 tangent, vec3 view)
{
    return lustraEnvironment(normal, view);
}
