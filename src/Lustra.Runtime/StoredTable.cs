namespace Lustra.Runtime;

/// <summary>A set's table for environment light, of either kind.</summary>
internal abstract class StoredTable
{
    /// <summary>The function for environment light, with its table as constants.</summary>
    public abstract string Glsl(EnvironmentDetail detail);
}
