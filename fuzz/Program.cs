// "FORMAT" serves AFL++; "FORMAT FILE..." reads those files to the end, and prints each fault. fuzz/run does both.
using System.Diagnostics;
using Lustra.Tests.Support;
using SharpFuzz;

if (args is [var format])
{
    Fuzzer.OutOfProcess.Run(input =>
    {
        using var bytes = new MemoryStream();
        input.CopyTo(bytes);
        Parsers.ReadOrRefuse(format, bytes.ToArray(), isQuick: true);
    });
    return 0;
}

int faults = 0;
foreach (string path in args[1..])
{
    try
    {
        long start = Stopwatch.GetTimestamp();
        Parsers.ReadOrRefuse(args[0], File.ReadAllBytes(path));
        if (Stopwatch.GetElapsedTime(start).TotalSeconds is > 2 and var seconds)
        {
            throw new TimeoutException($"It took {seconds:F1} s.");
        }
    }
    catch (Exception e)
    {
        Console.WriteLine($"{path}: {e}");
        faults++;
    }
}

return faults == 0 ? 0 : 1;
