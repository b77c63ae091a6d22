// As lustraEnvironment, with the finish.
highp vec3 lustraEnvironmentFinished({{INPUTS}}, highp vec3 view)
{
    return lustraFinishEnvironment(normal, {{TANGENT}}, view);
}
