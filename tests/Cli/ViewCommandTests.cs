using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Lustra.Tests.Cli;

/// <summary>The viewer's server in a process of its own, which may be the native executable.</summary>
public class ViewCommandTests : ScratchTest
{
    private const string Assignment = "--variant=red:cups=finish:base=chalk,color=#c00000";

    [Theory]
    [InlineData("Add --mesh", "--assign=cups=gold")]
    [InlineData("The nearest: 'cups'", "--mesh=headphones", "--assign=cup=gold")]
    public void AnAssignmentNeedsAModelWithThatPart(string refusal, params string[] flags)
    {
        Outside.RequireWebBuild();
        Refuse(refusal, ["view", "--no-open", .. flags]);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public async Task EveryRouteAnswers()
    {
        Outside.RequireWebBuild();
        using Process server = Process.Start(
            new ProcessStartInfo(Outside.Tool, ["view", "copper", "--mesh", "headphones", "--no-open", Assignment])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["TMPDIR"] = Folder },
            }
        )!;
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
            {
                BaseAddress = new((await server.StandardOutput.ReadLineAsync())!),
            };
            Assert.Contains("viewer.js", await client.GetStringAsync(""));
            JsonArray items = (await client.GetFromJsonAsync<JsonObject>("api/catalog"))!["items"]!.AsArray();
            foreach (string kind in (string[])["mesh", "environment"])
            {
                Assert.NotEmpty(
                    await client.GetByteArrayAsync(
                        $"api/{kind}?id={items.First(item => $"{item!["kind"]}" == kind)!["id"]}"
                    )
                );
            }

            // The one material that is named goes on all that is not assigned, as it does in an export.
            JsonNode model = items.First(item => $"{item!["kind"]}" == "mesh")!;
            string product = await Answer(client.GetAsync($"api/product?id={model["id"]}"));
            Assert.True((bool)model["isProduct"]!);
            Assert.Matches("""variant":"red","part":"cups".*?#c00000.*?"variant":null,"part":null""", product);
            var save = new { mesh = $"{model["id"]}", choices = Array.Empty<object>(), target = "babylon" };
            Assert.Contains("headphones-babylon.zip", await Answer(client.PostAsJsonAsync("api/save-product", save)));

            string material = $"{items[0]!["id"]}";
            var request = new
            {
                subject = new { material, layout = "aligned" },
                other = new { material, fit = "ggx" },
                target = "set",
            };
            foreach (string route in (string[])["facts", "shading", "lobe", "images", "race", "save"])
            {
                Assert.NotEmpty(await Answer(client.PostAsJsonAsync($"api/{route}", request)));
            }

            Assert.InRange(
                (double)JsonNode.Parse(await Answer(client.PostAsJsonAsync("api/score", request)))!["psnr"]!,
                35,
                100
            );

            using var maps = new MultipartFormDataContent
            {
                {
                    new ByteArrayContent(File.ReadAllBytes(Pictures.Paint(PathTo("a.png"), 2, 2, (_, _) => new(0.5f)))),
                    "wood_diff.png",
                    "file"
                },
            };
            Assert.Contains("\"wood\"", await Answer(client.PostAsync("api/folders?name=wood", maps)));
            Assert.Contains(
                "\"material\"",
                await Answer(client.PostAsync("api/files?name=a.json", new StringContent("{\"model\":\"ggx\"}")))
            );
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync();
        }
    }

    private static async Task<string> Answer(Task<HttpResponseMessage> asked)
    {
        using HttpResponseMessage response = await asked;
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return text;
    }
}
