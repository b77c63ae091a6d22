vec4 lustraLobe(int column, float place)
{
    return lustraTableTexel(1 + column, place);
}

// The gains are multiplied into the lobes, which saves a fetch.
float lustraGain(float place)
{
    return 1.0;
}
