// The rows are so close that the nearest serves. Software GL takes a sixth of the time over a fetch without a filter.
vec4 lustraTableTexel(int column, float place)
{
    return texelFetch(lustraTable, ivec2(column, int(place * float({{ROWS}} - 1) + 0.5)), 0);
}

vec4 lustraLobe(int column, float place)
{
    return lustraTableTexel(1 + column, place);
}

// The gains are multiplied into the lobes, which saves a fetch.
float lustraGain(float place)
{
    return 1.0;
}
