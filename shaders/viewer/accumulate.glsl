// Blends the latest frame into the running mean. A draft fills only the share "scale" of its texture's sides.
uniform highp sampler2D mean, latest;
uniform float share, scale;
varying vec2 place;

void main()
{
    vec2 last = scale - 1.0 / vec2(textureSize(latest, 0)) * step(scale, 0.999);

    // A lamp in one of a product's own mirrors overflows the frame's half floats.
    vec4 color = min(texture2D(latest, min(place * scale, last)), 6e4);
    gl_FragColor = share < 1.0 ? mix(texture2D(mean, place), color, share) : color;
}
