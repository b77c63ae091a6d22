// Compiled by Mono's own compiler and run on Mono, which stands in for Unity. It prints what the runtime makes of a
// set: a line of facts, the value for each line of "lx ly lz vx vy vz", the sum of the blurred texture's green, and
// then the shaders.
using System;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Numerics;
using System.Reflection;
using Lustra.Runtime;

internal static class Host
{
    private static void Main(string[] args)
    {
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        CompileEveryMethod(typeof(StoredSet).Assembly);
        StoredSet set = StoredSet.Load(File.ReadAllBytes(args[0]));
        Console.WriteLine(set.Layout + " " + set.Texture.GetLevel(0).ToArray().Sum(texel => (long)texel));
        foreach (string line in File.ReadAllLines(args[1]))
        {
            float[] n = Array.ConvertAll(line.Split(' '), word => float.Parse(word, CultureInfo.InvariantCulture));
            Vector3 f = set.Evaluate(new Vector3(n[0], n[1], n[2]), new Vector3(n[3], n[4], n[5]));
            Console.WriteLine(FormattableString.Invariant($"{f.X:R} {f.Y:R} {f.Z:R}"));
        }

        Console.WriteLine(set.BlurredTexture.DecodeLevel(0).Sum(texel => (double)texel.Y).ToString("F0"));
        Console.Write(set.GetShader(ShaderLanguage.Hlsl));
        Console.Write(set.HasEnvironmentTable ? set.GetEnvironmentShader() : "");
    }

    // This throws if any path, even one for errors, calls something that Mono lacks.
    private static void CompileEveryMethod(Assembly assembly)
    {
        foreach (MethodInfo method in assembly.DefinedTypes.SelectMany(type => type.DeclaredMethods))
        {
            if (!method.IsAbstract && !method.ContainsGenericParameters)
            {
                method.MethodHandle.GetFunctionPointer();
            }
        }
    }
}
