shader_type spatial;

// The slices of the set's volume, side by side.
uniform highp sampler2D sphere_setSET_DATA_HINTS;

// From a head-on view to a grazing one: the albedo, and the roughness, metallic and specular, that steer Godot's own sky light.
uniform sampler2D sky_albedoSET_COLOR_HINTS;
uniform sampler2D sky_surfaceSET_DATA_HINTS;

// Filters the sheet as if it were the volume.
highp vec4 lustraVolume(highp sampler2D sheet, highp vec3 place, float level)
{
    const highp vec3 size = vec3(SET_SIZE);
    const highp vec2 cells = vec2(SET_CELLS);
    highp float depth = place.z * size.z - 0.5;
    highp vec2 slices = clamp(floor(depth), 0.0, size.z - 2.0) + vec2(0.0, 1.0);
    highp vec2 rows = floor((slices + 0.5) / cells.x);
    highp vec2 columns = slices - rows * cells.x;
    return mix(
        textureLod(sheet, (vec2(columns.x, rows.x) + place.xy) / cells, level),
        textureLod(sheet, (vec2(columns.y, rows.y) + place.xy) / cells, level),
        depth - slices.x);
}

SET_FUNCTIONS
void fragment()
{
    // A shader cannot read the sky, so Godot's two built-in lobes stand in for the set there. Lamps do not use these.
    float place = sqrt(clamp(1.0 - dot(NORMAL, VIEW), 0.0, 1.0));
    vec2 at = vec2((place * (SET_VIEWS - 1.0) + 0.5) / SET_VIEWS, 0.5);
    vec3 surface = textureLod(sky_surface, at, 0.0).rgb;
    ALBEDO = textureLod(sky_albedo, at, 0.0).rgb;
    ROUGHNESS = surface.r;
    METALLIC = surface.g;
    SPECULAR = surface.b * SET_MAX_SPECULAR;
}

void light()
{
    // Godot 3 aims VIEW at the camera's position even when the camera is orthographic.
    vec3 view = PROJECTION_MATRIX[3][3] > 0.5 ? vec3(0.0, 0.0, 1.0) : VIEW;

    // LIGHT_COLOR is already multiplied by pi. The specular sum is the one that Godot does not multiply by ALBEDO.
    SPECULAR_LIGHT += lustraShade(sphere_set, NORMAL, LIGHT, view) * LIGHT_COLOR * ATTENUATION / 3.14159265;
}
