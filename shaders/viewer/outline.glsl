// A line around the selected part, faint where others hide it. The mask's red is all of it, and green what is seen.
uniform sampler2D mask;
uniform vec2 reach;
varying vec2 place;

void main()
{
    vec2 here = texture2D(mask, place).rg, most = here, least = here;
    for (int i = 0; i < 8; i++)
    {
        float angle = 0.7853982 * float(i);
        vec2 beside = texture2D(mask, place + reach * vec2(cos(angle), sin(angle))).rg;
        most = max(most, beside);
        least = min(least, beside);
    }

    vec2 edge = most - least;
    gl_FragColor = vec4(0.94, 0.7, 0.29, max(0.25 * edge.r, edge.g));
}
