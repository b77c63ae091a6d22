using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Lustra.Cli.Commands;

namespace Lustra.Cli;

/// <summary>
/// Half of a short command's time is compiling. While one core parses the arguments and reads the files, another
/// compiles what the command will need. It changes nothing but the time.
/// </summary>
internal static class Precompiler
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    /// <summary>The library's types that take longest to compile.</summary>
    public static string[] TypesFor(string command) =>
        command switch
        {
            "bake" =>
            [
                .. In("Measured", "TensorFile RglReader RglBrdf BilinearWarp SliceBlend"),
                .. In("Reflectance", "AlbedoQuadrature"),
                .. In(
                    "SphereSets.Lobes.Fitting",
                    "ReflectedLight ViewTarget KernelResponse ViewJacobian LobeSolver LobeChoice LobeFitter"
                ),
                .. In("Training", "TrainingSet ScoreCurve"),
                .. In("SphereSets.Solving", "TexelSolver NormalEquations ConjugateGradients AlbedoPenalty SparseRow"),
                .. In("Numerics", "SkylineSystem"),
                .. In("Analysis", "ProbeScore"),
                .. In("SphereSets", "Ktx2Writer SetWriter"),
            ],
            "render" =>
            [
                .. In("Geometry", "BvhBuilder"),
                .. In("Rendering", "PathTracer DirectLighting ShadingPacket MeshShape EnvironmentLight Film"),
                .. In("Rendering.Denoising", "Regression Denoiser"),
            ],
            _ => [],
        };

    public static void Start(string command)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessorCount > 1)
        {
            new Thread(command == "info" ? InfoCommand.WarmUp : () => Compile(command)) { IsBackground = true }.Start();
        }
    }

    private static string[] In(string folder, string names) =>
        Array.ConvertAll(names.Split(' '), name => $"Lustra.{folder}.{name}");

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "The native executable never comes here.")]
    private static void Compile(string command)
    {
        foreach (string name in TypesFor(command))
        {
            Compile(typeof(LustraException).Assembly.GetType(name));
        }
    }

    [RequiresUnreferencedCode("It lists a type's methods.")]
    private static void Compile(Type? type)
    {
        if (type is null || type.ContainsGenericParameters)
        {
            return;
        }

        foreach (MethodBase method in (MethodBase[])[.. type.GetConstructors(Declared), .. type.GetMethods(Declared)])
        {
            // Properties are inlined, and most of what a record declares is never called.
            bool isUnused =
                method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveInlining)
                || (method.IsSpecialName && method is MethodInfo)
                || method.Name is "ToString" or "PrintMembers" or "Equals" or "GetHashCode" or "Deconstruct";
            if (!isUnused && !method.IsAbstract && !method.ContainsGenericParameters)
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }

        Array.ForEach(type.GetNestedTypes(Declared), Compile);
    }
}
