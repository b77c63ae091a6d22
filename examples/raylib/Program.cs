// Draws a sphere set on a ball in Raylib, with nothing of Lustra but its runtime.
// Usage: dotnet run --project examples/raylib -- SET.ktx2 [PICTURE.png]
// The lamp circles the ball. With a picture's path, one frame is saved and the program ends.
using Lustra.Runtime;
using Raylib_cs;

if (args is not [var path, ..])
{
    Console.Error.WriteLine("Name a .ktx2 file that 'lustra bake' wrote.");
    return 2;
}

StoredSet set = StoredSet.Load(File.ReadAllBytes(path));
bool isArray = set.Texture.Layers > 0;

const string VertexShader = """
    #version 330
    in vec3 vertexPosition, vertexNormal;
    uniform mat4 mvp;
    out vec3 normal;
    void main()
    {
        normal = vertexNormal;
        gl_Position = mvp * vec4(vertexPosition, 1.0);
    }
    """;
string fragmentShader = $$"""
    #version 330
    {{set.GetShader()}}
    uniform {{(isArray ? "sampler2DArray" : "sampler3D")}} sphereSet;
    uniform vec3 toLight;
    in vec3 normal;
    out vec4 color;
    void main()
    {
        // The camera is orthographic and looks down -Z. A classic set takes one more argument, for its mipmap.
        // An anisotropic one takes a tangent, which here runs about the vertical.
        vec3 view = vec3(0.0, 0.0, 1.0), tangent = normalize(vec3(normal.z + 1e-6, 0.0, -normal.x));
        vec3 radiance = lustraShade(sphereSet, normalize(normal),
            {{(set.IsIsotropic ? "" : "tangent, ")}}toLight, view{{(isArray ? ", 0.0" : "")}});
        color = vec4(pow(radiance / (1.0 + radiance), vec3(1.0 / 2.2)), 1.0);
    }
    """;

Raylib.SetTraceLogLevel(TraceLogLevel.Warning);
Raylib.InitWindow(512, 512, "A Lustra sphere set");
Raylib.SetTargetFPS(60);

// Raylib binds its own maps to the first units.
const int Unit = 15;
RawGl.Upload(set.Texture, Unit);
Material material = Raylib.LoadMaterialDefault();
Shader shader = material.Shader = Raylib.LoadShaderFromMemory(VertexShader, fragmentShader);
Raylib.SetShaderValue(shader, Raylib.GetShaderLocation(shader, "sphereSet"), Unit, ShaderUniformDataType.Int);
int lightLocation = Raylib.GetShaderLocation(shader, "toLight");

Mesh ball = Raylib.GenMeshSphere(radius: 1, rings: 128, slices: 128);
var camera = new Camera3D(4 * Vector3.UnitZ, Vector3.Zero, Vector3.UnitY, fovY: 2, CameraProjection.Orthographic);
for (int frame = 0; !Raylib.WindowShouldClose(); frame++)
{
    Vector3 toLight = Vector3.Transform(Vector3.Normalize(new(-1, 1, 2)), Matrix4x4.CreateRotationZ(frame / 60f));
    Raylib.SetShaderValue(shader, lightLocation, toLight, ShaderUniformDataType.Vec3);
    Raylib.BeginDrawing();
    Raylib.ClearBackground(Color.Black);
    Raylib.BeginMode3D(camera);
    Raylib.DrawMesh(ball, material, Matrix4x4.Identity);
    Raylib.EndMode3D();
    if (args is [_, var picture])
    {
        Raylib.ExportImage(Raylib.LoadImageFromScreen(), picture);
        break;
    }

    Raylib.EndDrawing();
}

Raylib.CloseWindow();
return 0;
