// For a program without blurred levels. The viewer averages jittered frames, and needs none.
vec3 lustraEvalBlurred(vec3 normal, vec3 tangent, vec3 light, vec3 view, float variance, float cosine)
{
    return lustraEval(normal, tangent, light, view);
}

// Only rectangular lamps ask, and the viewer has none.
vec4 lustraHighlight()
{
    return vec4(1.0, 0.0, 1.0, 1.0);
}
