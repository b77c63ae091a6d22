namespace Lustra.Cli.Batches;

/// <summary>What a job reports about the file that it wrote.</summary>
/// <param name="Summary">Printed after the file's name.</param>
/// <param name="Score">The probe score against the input, if it was measured.</param>
/// <param name="TurnedScore">The turned score, if the input is anisotropic.</param>
internal sealed record Outcome(string Summary = "", double? Score = null, double? TurnedScore = null)
{
    public string Line(string path) => Summary.Length > 0 ? $"{path}: {Summary}" : path;
}

/// <summary>The making of one output, alone or in a batch.</summary>
internal sealed record Job(string Input, string Output, int Threads, Terminal Terminal)
{
    /// <summary>The files that the output depends on. Null outside a batch, where no ledger is kept.</summary>
    public Sources? Sources { get; init; }

    public LoadOptions Loading { get; init; } = new();

    public bool IsInBatch => Sources is not null;

    /// <summary>Keeps outputs from overwriting inputs. A command registers any further files with it.</summary>
    public OutputGuard Guard { get; } = new OutputGuard().Writes(Output).Reads(Input);

    public Material LoadMaterial()
    {
        Material material = MaterialFlags.Load(Input, Loading, Terminal);
        Guard.Reads(material.Files);
        Sources?.Add(material);
        return material;
    }
}
