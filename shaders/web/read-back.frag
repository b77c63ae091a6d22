// Evaluates a BRDF for a grid of directions. Every device can draw into bytes and read them back, so the result is
// three bytes under a shared exponent.
uniform highp sampler2D lights, views;
out vec4 packed;

void main()
{
    vec3 light = texelFetch(lights, ivec2(gl_FragCoord.xy), 0).xyz;
    vec3 view = texelFetch(views, ivec2(0, int(gl_FragCoord.y) / {{AZIMUTHS}}), 0).xyz;
    vec3 value = lustraEval(vec3(0.0, 0.0, 1.0), vec3(1.0, 0.0, 0.0), light, view);
    float exponent = ceil(log2(max(max(value.r, value.g), max(value.b, 1e-20))));
    packed = vec4(value * exp2(-exponent), (exponent + 128.0) / 255.0);
}
