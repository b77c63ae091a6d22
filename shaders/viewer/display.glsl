// From the two sides' linear light to the screen.
uniform highp sampler2D left, right;
uniform float gain, split, fullError;
uniform bool showsError, showsPair;
uniform vec3 ramp[5];
varying vec2 place;

// The soft tone map of 'lustra render'.
vec3 toScreen(vec3 color)
{
    const float knee = 0.76;
    float peak = max(color.r, max(color.g, color.b)),
        shown = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
    color = peak > knee ? mix(vec3(shown), color * shown / peak, 1.0 / (1.0 + 0.15 * (peak - shown))) : color;
    return sRGBTransferOETF(vec4(color, 1.0)).rgb;
}

vec3 scoreCurve(vec3 color)
{
    return pow(color / (1.0 + color), vec3(1.0 / 2.2));
}

void main()
{
    // Side by side, each half shows the middle of its picture.
    vec2 shift = vec2(showsPair ? 0.25 : 0.0, 0.0);
    vec4 first = texture2D(left, place + shift), second = texture2D(right, place - shift);
    vec4 seen = place.x < (showsPair ? 0.5 : split) ? first : second;
    vec3 color = toScreen(gain * seen.rgb / max(seen.a, 1e-4));
    if (showsError)
    {
        vec3 error = scoreCurve(gain * first.rgb) - scoreCurve(gain * second.rgb);
        float stop = min(sqrt(dot(error, error) / 3.0) / fullError, 0.9999) * 4.0;
        color = mix(ramp[int(stop)], ramp[int(stop) + 1], fract(stop));
    }

    vec3 backdrop = mix(vec3(0.23, 0.24, 0.27), vec3(0.11, 0.115, 0.13), length(place - 0.5) * 1.3);
    gl_FragColor = vec4(mix(backdrop, color, seen.a), 1.0);
}
