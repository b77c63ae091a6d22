// The place is sqrt(1 - cos) of the view angle.
vec4 lustraTableTexel(int column, float place)
{
    return lustraTableAt(vec2(column, place * SET_LAST_ROW));
}

SET_ENVIRONMENT

vec3 lustraEnvironment(vec3 normal, vec3 tangent, vec3 view)
{
    return lustraEnvironment(normal, view);
}

vec3 lustraAlbedo(vec3 normal, vec3 tangent, vec3 view)
{
    return lustraTableTexel(0, sqrt(clamp(1.0 - dot(normal, view), 0.0, 1.0))).rgb;
}
