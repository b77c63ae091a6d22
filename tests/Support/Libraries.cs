using System.Reflection;

namespace Lustra.Tests.Support;

/// <summary>The assemblies that the package Lustra brings.</summary>
internal static class Libraries
{
    public static readonly Assembly[] All = Array.ConvertAll(
        ["Lustra", "Lustra.Capture", "Lustra.Core", "Lustra.Export", "Lustra.Rendering", "Lustra.Runtime"],
        Assembly.Load
    );
}
