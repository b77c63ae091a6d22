using System.Runtime.InteropServices;
using Lustra.Rendering;

namespace Lustra.Cli.Batches;

/// <summary>The options that make a render a batch of frames.</summary>
internal sealed class TurntableFlags(Command command, Terminal terminal)
{
    private readonly Option<int?> frames = command.Whole(
        "--turntable",
        "Turn the object once in N frames, named like out-0001.png",
        1,
        9999
    );
    private readonly Option<(int First, int Last)?> range = command.Value<(int, int)?>(
        "--frames",
        "A-B",
        "Render only these frames of a turntable, counted from 1",
        text =>
            Array.ConvertAll(text.Split('-'), word => int.TryParse(word, out int frame) ? frame : 0)
                is { Length: <= 2 } ends
            && ends[0] >= 1
            && ends[^1] >= ends[0]
                ? (ends[0], ends[^1])
                : throw new FormatException("a frame or a range of them, as in 1-24")
    );
    private readonly BatchRunner batch = new(command, terminal);

    /// <summary>Whether a turntable is requested. Throws on options that need one, or on too high a frame.</summary>
    public bool IsAsked(ParseResult parsed)
    {
        int? count = parsed.GetValue(frames);
        if (count is null && (parsed.GetValue(range) is null ? batch.Given(parsed) : range) is { } flag)
        {
            throw new LustraException($"{flag.Name} needs frames to work on. Add {frames.Name} N.");
        }

        return parsed.GetValue(range)?.Last > count
            ? throw new LustraException($"{range.Name}: the turntable has only {count} frames. End the range there.")
            : count is not null;
    }

    public void RequireOutput(ParseResult parsed, string? output) => batch.RequireOutput(parsed, output);

    /// <summary>
    /// Renders each frame to its file. <paramref name="materials"/> are strings that change whenever the materials do,
    /// and <paramref name="guard"/> holds every file that was read.
    /// </summary>
    public int Run(
        ParseResult parsed,
        string path,
        RenderSettings settings,
        IEnumerable<string> materials,
        OutputGuard guard,
        Action<Job, RenderSettings> draw,
        CancellationToken stop
    )
    {
        int count = parsed.GetRequiredValue(frames)!.Value;
        var (first, last) = parsed.GetValue(range) ?? (1, count);
        BatchItem[] items =
        [
            .. Enumerable
                .Range(first, last - first + 1)
                .Select(frame => new BatchItem($"frame {frame}", FramePath(path, frame))),
        ];
        guard.Writes(items.Select(item => item.Output));
        Outcome? DrawFrame(Job job)
        {
            int turns = first - 1 + Array.FindIndex(items, item => item.Input == job.Input);
            draw(job, settings.Turned(360f * turns / count));
            return stop.IsCancellationRequested ? null : new();
        }

        var work = new Batch(DrawFrame, settings.Threads)
        {
            IsSequential = true,
            Inputs = new(guard),
            Stop = stop,
            Context = Sources.Digest([.. materials, .. Digests(settings)]),
        };
        return batch.Run(parsed, items, Path.GetDirectoryName(Path.GetFullPath(path))!, work);
    }

    private static string FramePath(string path, int frame)
    {
        int suffix = FileNames.Extension(path).Length + (FileNames.IsZipped(path) ? ".gz".Length : 0);
        return $"{path[..^suffix]}-{frame:0000}{path[^suffix..]}";
    }

    // Hashes the loaded mesh and environment, so that it does not matter which files they came from.
    private static string[] Digests(RenderSettings settings)
    {
        static string Of<T>(ReadOnlySpan<T> values)
            where T : struct => OutputGuard.Digest(MemoryMarshal.AsBytes(values));
        string sky = settings.Environment is { } map ? Of<Vector4>(map.ToImage().Pixels) : "";
        return settings.Mesh?.ToIndexed() is { } mesh
            ?
            [
                sky,
                Of<Vector3>(mesh.Positions),
                Of<Vector3>(mesh.Normals),
                Of<Vector2>(mesh.Uvs),
                Of<Vector4>(mesh.Tangents),
                Of<int>(mesh.Indices),
            ]
            : [sky];
    }
}
