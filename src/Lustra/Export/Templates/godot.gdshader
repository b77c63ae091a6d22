shader_type spatial;

uniform highp sampler3D sphere_setSET_HINTS;

SET_FUNCTIONS
void fragment()
{
    // Only ambient light uses these: a matte surface with the set's albedo.
    ALBEDO = vec3(SET_ALBEDO);
    ROUGHNESS = 1.0;
    SPECULAR = 0.0;
}

void light()
{
    // Godot 3 aims VIEW at the camera's position even when the camera is orthographic.
    vec3 view = PROJECTION_MATRIX[3][3] > 0.5 ? vec3(0.0, 0.0, 1.0) : VIEW;

    // LIGHT_COLOR is already multiplied by pi. The specular sum is the one that Godot does not multiply by ALBEDO.
    SPECULAR_LIGHT += lustraShade(sphere_set, NORMAL, LIGHT, view) * LIGHT_COLOR * ATTENUATION / 3.14159265;
}
