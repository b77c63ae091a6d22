// In blocks: the albedo, and then the shares of four taps at a time. Each has rings of views, from head-on to grazing.
const highp vec4 lustraViews[{{CELL_COUNT}}] = vec4[](
    {{CELLS}}
);

// Bilinear, and wrapped in azimuth.
highp vec4 lustraViewTexel(int block, highp vec2 place)
{
    const int rings = {{RINGS}};
    const int azimuths = {{AZIMUTHS}};
    highp vec2 along = place * vec2(float(azimuths), float(rings - 1));
    int left = min(int(along.x), azimuths - 1);
    int right = left + 1 < azimuths ? left + 1 : 0;
    int ring = min(int(along.y), rings - 2);
    int at = (block * rings + ring) * azimuths;
    along -= vec2(float(left), float(ring));
    return mix(
        mix(lustraViews[at + left], lustraViews[at + right], along.x),
        mix(lustraViews[at + azimuths + left], lustraViews[at + azimuths + right], along.x),
        along.y);
}
