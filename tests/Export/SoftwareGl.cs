using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Lustra.Geometry;
using Lustra.Imaging;
using Silk.NET.OpenGL;

namespace Lustra.Tests.Export;

/// <summary>An OpenGL ES 3 context without a window, on this thread, that draws into floats.</summary>
internal sealed unsafe partial class SoftwareGl : IDisposable
{
    public const int Side = 160;

    private const string Egl = "libEGL.so.1";
    private const int Surfaceless = 0x31DD,
        GlesApi = 0x30A0,
        MajorVersion = 0x3098,
        End = 0x3038;

    private readonly nint display,
        context;

    public SoftwareGl()
    {
        if (!NativeLibrary.TryLoad(Egl, out _) || Initialize(display = GetPlatformDisplay(Surfaceless, 0, 0), 0, 0) == 0)
        {
            Outside.Missing("needs Mesa's EGL (libegl1, libegl-mesa0 and libgl1-mesa-dri)");
        }

        Assert.Equal(1, BindApi(GlesApi));
        context = CreateContext(display, 0, 0, [MajorVersion, 3, End]);
        Assert.Equal(1, MakeCurrent(display, 0, 0, context));
        Gl = GL.GetApi(GetProcAddress);
        Gl.BindFramebuffer(GLEnum.Framebuffer, Gl.GenFramebuffer());
        foreach (
            var (format, attachment) in ((GLEnum, GLEnum)[])
                [(GLEnum.Rgba32f, GLEnum.ColorAttachment0), (GLEnum.DepthComponent24, GLEnum.DepthAttachment)]
        )
        {
            uint buffer = Gl.GenRenderbuffer();
            Gl.BindRenderbuffer(GLEnum.Renderbuffer, buffer);
            Gl.RenderbufferStorage(GLEnum.Renderbuffer, format, Side, Side);
            Gl.FramebufferRenderbuffer(GLEnum.Framebuffer, attachment, GLEnum.Renderbuffer, buffer);
        }

        Gl.Viewport(0, 0, Side, Side);
        Gl.Enable(GLEnum.DepthTest);
    }

    public GL Gl { get; }

    /// <summary>Makes the calls that an export's README lists. With a layer, uploads that image alone as a 2D texture.</summary>
    public void Upload(string folder, int unit, int? layer = null)
    {
        string readme = File.ReadAllText(Path.Combine(folder, "README.md"));
        GLEnum target =
            layer is not null ? GLEnum.Texture2D
            : readme.Contains("GL_TEXTURE_3D") ? GLEnum.Texture3D
            : GLEnum.Texture2DArray;
        Gl.ActiveTexture(GLEnum.Texture0 + unit);
        Gl.BindTexture(target, Gl.GenTexture());
        fixed (byte* file = File.ReadAllBytes(Path.Combine(folder, "set.ktx2")))
        {
            foreach (Match call in Regex.Matches(readme, @"(\d+), GL_RGB9_E5, (\d+), (\d+), (\d+), .*file \+ (\d+)"))
            {
                uint[] n = [.. call.Groups.Values.Skip(1).Select(group => (uint)Outside.Number(group.Value))];
                if (layer is null)
                {
                    Gl.TexImage3D(
                        target,
                        (int)n[0],
                        (int)GLEnum.Rgb9E5,
                        n[1],
                        n[2],
                        n[3],
                        0,
                        GLEnum.Rgb,
                        GLEnum.UnsignedInt5999Rev,
                        file + n[4]
                    );
                }
                else
                {
                    byte* texels = file + n[4] + (4 * n[1] * n[2] * layer.Value);
                    Gl.TexImage2D(target, (int)n[0], (int)GLEnum.Rgb9E5, n[1], n[2], 0, GLEnum.Rgb, GLEnum.UnsignedInt5999Rev, texels);
                }
            }
        }

        Gl.TexParameter(target, GLEnum.TextureMinFilter, (int)(readme.Contains("MIPMAP") ? GLEnum.LinearMipmapLinear : GLEnum.Linear));
        Array.ForEach([GLEnum.TextureWrapS, GLEnum.TextureWrapT, GLEnum.TextureWrapR], axis =>
            Gl.TexParameter(target, axis, (int)GLEnum.ClampToEdge)
        );
    }

    /// <summary>Draws a mesh; <paramref name="setUniforms"/> is handed a look-up of their locations. The image is top row first.</summary>
    public Image Draw(string vertex, string fragment, Mesh mesh, Action<Func<string, int>> setUniforms)
    {
        uint program = Gl.CreateProgram();
        foreach (var (kind, source) in ((GLEnum, string)[])[(GLEnum.VertexShader, vertex), (GLEnum.FragmentShader, fragment)])
        {
            uint shader = Gl.CreateShader(kind);
            Gl.ShaderSource(shader, source);
            Gl.CompileShader(shader);
            Assert.True(Gl.GetShader(shader, GLEnum.CompileStatus) == 1, Gl.GetShaderInfoLog(shader));
            Gl.AttachShader(program, shader);
        }

        Gl.LinkProgram(program);
        Gl.UseProgram(program);
        setUniforms(name => Gl.GetUniformLocation(program, name));
        Gl.BindVertexArray(Gl.GenVertexArray());
        foreach (var (name, corners) in ((string, Corners<Vector3>)[])[("position", mesh.Positions), ("normal", mesh.Normals)])
        {
            Gl.BindBuffer(GLEnum.ArrayBuffer, Gl.GenBuffer());
            Gl.BufferData<Vector3>(
                GLEnum.ArrayBuffer,
                Array.ConvertAll(corners.Indices, index => corners.Values[index]),
                GLEnum.StaticDraw
            );
            if (Gl.GetAttribLocation(program, name) is >= 0 and var location)
            {
                Gl.VertexAttribPointer((uint)location, 3, GLEnum.Float, false, 0, null);
                Gl.EnableVertexAttribArray((uint)location);
            }
        }

        Gl.Clear(ClearBufferMask.ColorBufferBit | ClearBufferMask.DepthBufferBit);
        Gl.DrawArrays(GLEnum.Triangles, 0, (uint)(3 * mesh.TriangleCount));
        var image = new Image(Side, Side, hasAlpha: true);
        for (int y = 0; y < Side; y++)
        {
            Gl.ReadPixels(0, Side - 1 - y, Side, 1, GLEnum.Rgba, GLEnum.Float, image.Row(y));
        }

        Assert.Equal(GLEnum.NoError, Gl.GetError());
        return image;
    }

    public void Dispose()
    {
        Gl.Dispose();
        Assert.Equal((1, 1), (MakeCurrent(display, 0, 0, 0), DestroyContext(display, context)));
    }

    [LibraryImport(Egl, EntryPoint = "eglGetPlatformDisplay")]
    private static partial nint GetPlatformDisplay(int platform, nint device, nint attributes);

    [LibraryImport(Egl, EntryPoint = "eglInitialize")]
    private static partial int Initialize(nint display, nint major, nint minor);

    [LibraryImport(Egl, EntryPoint = "eglBindAPI")]
    private static partial int BindApi(int api);

    [LibraryImport(Egl, EntryPoint = "eglCreateContext")]
    private static partial nint CreateContext(nint display, nint config, nint shared, int[] attributes);

    [LibraryImport(Egl, EntryPoint = "eglMakeCurrent")]
    private static partial int MakeCurrent(nint display, nint draw, nint read, nint context);

    [LibraryImport(Egl, EntryPoint = "eglDestroyContext")]
    private static partial int DestroyContext(nint display, nint context);

    [LibraryImport(Egl, EntryPoint = "eglGetProcAddress", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint GetProcAddress(string name);
}
