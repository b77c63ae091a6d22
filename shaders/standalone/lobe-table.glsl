// Column after column, each from a head-on view to a grazing one.
const highp vec4 lustraLobes[{{CELL_COUNT}}] = vec4[](
    {{CELLS}}
);

const highp vec3 lustraGains[{{GAIN_ROWS}}] = vec3[](
    {{GAINS}}
);

highp vec4 lustraLobe(int column, highp float place)
{
    const int rows = {{ROWS}};
    highp float along = place * float(rows - 1);
    int row = min(int(along), rows - 2);
    int at = column * rows + row;
    return mix(lustraLobes[at], lustraLobes[at + 1], along - float(row));
}

highp vec3 lustraGain(highp float place)
{
    const int rows = {{GAIN_ROWS}};
    highp float along = place * float(rows - 1);
    int row = min(int(along), rows - 2);
    return mix(lustraGains[row], lustraGains[row + 1], along - float(row));
}
