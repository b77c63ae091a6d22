using System.CommandLine.Parsing;

namespace Lustra.Cli.Batches;

/// <summary>The options of a command that can make many files.</summary>
internal sealed class BatchFlags
{
    // Options that do not affect the outputs' content, so that changing them leaves finished work finished.
    private static readonly string[] Incidental =
    [
        "--output",
        "--threads",
        "--json",
        "--shard",
        "--slurm",
        "--force",
        Flags.OverwriteName,
        "--gallery",
        "--frames",
    ];

    private readonly Option<(int Index, int Count)?> shard = Flags.Value<(int, int)?>(
        "--shard",
        "I/N",
        "Do only part I of N of a batch, with I from 0",
        text =>
            text.Split('/') is [var first, var second]
            && int.TryParse(first, out int index)
            && int.TryParse(second, out int count)
            && index >= 0
            && index < count
                ? (index, count)
                : throw new FormatException("I/N with I from 0 to N - 1, as in 0/4")
    );
    private readonly Option<int?> slurm = Flags.Whole(
        "--slurm",
        "Submit the batch to Slurm as an array of N shards",
        1,
        100_000
    );
    private readonly Option<bool> force = Flags.Switch(
        "--force",
        "Make again what a batch finds finished and unchanged"
    );
    private readonly Option<bool> gallery = Flags.Switch(
        "--gallery",
        "Also write index.html, with a picture of each file of a batch"
    );
    private readonly Option<bool> overwrite = Flags.Overwrite();

    public BatchFlags(Command command) =>
        Array.ForEach<Option>([gallery, force, overwrite, shard, slurm], command.Add);

    /// <summary>The options and values on the command line that affect the outputs, in a fixed order.</summary>
    public static IEnumerable<string> Settings(ParseResult parsed) =>
        parsed
            .CommandResult.Children.OfType<OptionResult>()
            .Where(result => !result.Implicit && !Incidental.Contains(result.Option.Name))
            .OrderBy(result => result.Option.Name, StringComparer.Ordinal)
            .SelectMany(result => result.Tokens.Select(token => token.Value).Prepend(result.Option.Name));

    /// <summary>The value of <c>--threads</c>; null if it is absent or 0.</summary>
    public static int? Threads(ParseResult parsed) =>
        parsed.GetValue<int?>("--threads") is > 0 and var threads ? threads : null;

    /// <summary>A batch-only option that was given; null if there is none.</summary>
    public Option? Given(ParseResult parsed) =>
        Array.Find<Option>([gallery, shard, slurm], option => parsed.GetResult(option) is { Implicit: false });

    /// <summary>Requires an output path with shards, since each would otherwise pick its own new folder.</summary>
    public void RequireOutput(ParseResult parsed, string? output)
    {
        if (
            output is null
            && Array.Find<Option>([shard, slurm], option => parsed.GetResult(option) is not null) is { } flag
        )
        {
            throw new LustraException($"{flag.Name} needs one place for all parts to write to. Name it with -o.");
        }
    }

    public (int Index, int Count) Shard(ParseResult parsed) => parsed.GetValue(shard) ?? (0, 1);

    public bool IsForced(ParseResult parsed) => parsed.GetValue(force);

    public bool Overwrites(ParseResult parsed) => parsed.GetValue(overwrite);

    public bool HasGallery(ParseResult parsed) => parsed.GetValue(gallery);

    /// <summary>How many tasks to submit to Slurm; null to work here.</summary>
    public int? SlurmTasks(ParseResult parsed) =>
        parsed.GetValue(slurm) is not null && parsed.GetValue(shard) is not null
            ? throw new LustraException($"{slurm.Name} makes the shards itself. Leave out {shard.Name}.")
            : parsed.GetValue(slurm);
}
