// Stretches a texture over the frame, so that its stored values can be read back whatever their format.
uniform sampler2D source;
uniform vec2 frameSize;
out vec4 texel;

void main()
{
    texel = texture(source, gl_FragCoord.xy / frameSize);
}
