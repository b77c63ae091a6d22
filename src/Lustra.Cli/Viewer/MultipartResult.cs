using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>
/// A multipart response of JSON metadata ("facts") and binary arrays, which the page reads with <c>formData()</c>.
/// </summary>
internal sealed class MultipartResult(JsonObject facts) : IResult
{
    private readonly List<(string Name, ReadOnlyMemory<byte> Bytes)> parts =
    [
        ("facts", Encoding.UTF8.GetBytes(facts.ToJsonString())),
    ];

    /// <summary>A plain JSON response, with no arrays.</summary>
    public static IResult Plain(JsonObject facts) =>
        Results.Text(facts.ToJsonString(), "application/json; charset=utf-8");

    public MultipartResult With<T>(string name, T[] values)
        where T : unmanaged =>
        With(name, (values as byte[] ?? MemoryMarshal.AsBytes(values.AsSpan()).ToArray()).AsMemory());

    public MultipartResult With(string name, ReadOnlyMemory<byte> bytes)
    {
        parts.Add((name, bytes));
        return this;
    }

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        using var content = new MultipartFormDataContent();
        foreach (var (name, bytes) in parts)
        {
            content.Add(new ReadOnlyMemoryContent(bytes), $"\"{name}\"", $"\"{name}\"");
        }

        httpContext.Response.ContentType = content.Headers.ContentType!.ToString();
        httpContext.Response.ContentLength = content.Headers.ContentLength;
        await content.CopyToAsync(httpContext.Response.Body, httpContext.RequestAborted);
    }
}
