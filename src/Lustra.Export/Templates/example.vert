#version 300 es
uniform mat4 modelView, projection;
in vec3 position, normal;
out vec3 viewPosition, viewNormal;
SET_DECLARATIONS
void main()
{
    viewPosition = (modelView * vec4(position, 1.0)).xyz;

    // Right for rotations and even scales. Otherwise use the inverse transpose.
    viewNormal = mat3(modelView) * normal;
    SET_PASS_ON
    gl_Position = projection * vec4(viewPosition, 1.0);
}
