shader_type spatial;

// The slices of the set's volume, side by side.
uniform highp sampler2D sphere_set{{DATA_HINTS}};

// From a head-on view to a grazing one: the albedo, and the roughness, metallic, specular and occlusion, that steer
// Godot's own sky light.
uniform sampler2D sky_albedo{{COLOR_HINTS}};
uniform sampler2D sky_surface{{DATA_HINTS}};

// A trilinear fetch from the volume, as two bilinear ones from the sheet.
highp vec4 lustraVolume(highp sampler2D sheet, highp vec3 place, float level)
{
    const highp vec3 size = vec3({{SIZE}});
    const highp vec2 cells = vec2({{CELLS}});
    highp float depth = place.z * size.z - 0.5;
    highp vec2 slices = clamp(floor(depth), 0.0, size.z - 2.0) + vec2(0.0, 1.0);
    highp vec2 rows = floor((slices + 0.5) / cells.x);
    highp vec2 columns = slices - rows * cells.x;
    return mix(
        textureLod(sheet, (vec2(columns.x, rows.x) + place.xy) / cells, level),
        textureLod(sheet, (vec2(columns.y, rows.y) + place.xy) / cells, level),
        depth - slices.x);
}

{{FUNCTIONS}}
vec2 lustraSkyTexel(vec3 normal, vec3 view)
{
    return vec2((lustraViewAngle(normal, view) * ({{VIEWS}} - 1.0) + 0.5) / {{VIEWS}}, 0.5);
}

void fragment()
{
    // A shader cannot read the sky, so Godot's two built-in lobes stand in for the set there. The occlusion is there to
    // dim the reflection alone, so the albedo and the lamps are divided by it.
    vec2 angle = lustraSkyTexel(NORMAL, VIEW);
    vec4 surface = textureLod(sky_surface, angle, 0.0);
    ALBEDO = textureLod(sky_albedo, angle, 0.0).rgb / surface.a;
    ROUGHNESS = surface.r;
    METALLIC = surface.g;
    SPECULAR = surface.b * {{MAX_SPECULAR}};
    AO = surface.a;
    AO_LIGHT_AFFECT = {{OCCLUDES_LAMPS}};
    {{GRAIN}} = lustraMeshGrain(NORMAL, TANGENT, BINORMAL, VERTEX, UV, {{VIEW_MATRIX}}[1].xyz);
}

void light()
{
    // Godot 3 aims VIEW at the camera's position even when the camera is orthographic.
    vec3 view = PROJECTION_MATRIX[3][3] > 0.5 ? vec3(0.0, 0.0, 1.0) : VIEW;
    float occlusion = textureLod(sky_surface, lustraSkyTexel(NORMAL, VIEW), 0.0).a;

    // LIGHT_COLOR is already multiplied by pi. The specular sum is the one that Godot does not multiply by ALBEDO.
    SPECULAR_LIGHT += lustraShade(sphere_set, {{FRAME}}, LIGHT, view) * LIGHT_COLOR * ATTENUATION
        / (3.14159265 * occlusion);
}
