using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Lustra.Cli.Viewer;

namespace Lustra.Tests.Web;

public class ServerTests : ScratchTest
{
    private readonly AssetStore assets = new();

    [Theory]
    [InlineData("Host", "example.test")]
    [InlineData("Host", "127.0.0.1.example.test")]
    [InlineData("Origin", "http://example.test")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public Task OnlyItsOwnPageIsAnswered(string header, string value) =>
        WithServer(async client =>
        {
            Assert.Equal("127.0.0.1", client.BaseAddress!.Host);
            Assert.Equal(HttpStatusCode.OK, (await client.GetAsync("api/catalog")).StatusCode);
            client.DefaultRequestHeaders.Add(header, value);
            Assert.Equal(HttpStatusCode.Forbidden, (await client.GetAsync("api/catalog")).StatusCode);
            Assert.Equal(
                HttpStatusCode.Forbidden,
                (await client.PostAsync("api/files?name=a.json", new StringContent("{\"model\":\"ggx\"}"))).StatusCode
            );
        });

    [Fact]
    public Task NothingOnTheDiskIsReachedThatTheUserDidNotOpen() =>
        WithServer(async client =>
        {
            string map = Pictures.Paint(PathTo("map.png"), 2, 2, (_, _) => new(0.5f)),
                other = Pictures.Paint(PathTo("other.png"), 2, 2, (_, _) => new(0.5f));
            string file = Write("opened.json", """{"model":"lambert","albedo":"map.png"}"""),
                opened = assets.Keep(Material.Load(file)).Id;
            async Task<string> Edit(string id, JsonObject model) =>
                await Text(await client.PostAsJsonAsync("api/facts", new { subject = new { material = id, model } }));
            async Task<string> Upload(string name, JsonObject json) =>
                await Text(await client.PostAsync($"api/files?name={name}", new StringContent(json.ToJsonString())));
            static JsonObject Mapped(string path) => new() { ["model"] = "lambert", ["albedo"] = path };

            Assert.StartsWith("200", await Edit(opened, Mapped("map.png")));
            Assert.Contains("was not opened", await Edit(opened, Mapped("other.png")));
            Assert.Contains("was not opened", await Edit("0", Mapped(map)));
            Assert.Contains("was not opened", await Upload("a.json", Mapped(other)));
            Assert.Contains("was not opened", await Upload("a.json", new() { ["material"] = PathTo("opened.json") }));
            Assert.Contains("was not opened", await Upload("a.json", new() { ["material"] = Folder }));
            Assert.Equal(
                (await Upload("a.json", Mapped(other))).Split("' ")[1],
                (await Upload("a.json", Mapped(PathTo("absent.png")))).Split("' ")[1]
            );

            var buffers = new JsonArray(
                new JsonObject { ["uri"] = Write("mesh.bin", new byte[36]), ["byteLength"] = 36 }
            );
            Assert.Contains(
                "may not name",
                await Upload(
                    "a.gltf",
                    new()
                    {
                        ["asset"] = new JsonObject { ["version"] = "2.0" },
                        ["buffers"] = buffers,
                    }
                )
            );
            Assert.Contains("not open", await Edit(PathTo("opened.json"), Mapped(map)));
            Assert.Contains(
                "not open",
                await Text(await client.GetAsync($"api/environment?id={Uri.EscapeDataString(map)}"))
            );
            Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("..%2F..%2FREADME.md")).StatusCode);
        });

    [Theory]
    [InlineData("maps", "../outside_diff.png", "under that name")]
    [InlineData("maps", "/outside_diff.png", "under that name")]
    [InlineData("maps", "a\\..\\b_diff.png", "under that name")]
    [InlineData("..", "a_diff.png", "under that name")]
    [InlineData("maps", "holiday.png", "400 maps: the folder holds no maps")]
    [InlineData("maps", "a.json", "was not opened")]
    public Task ADroppedFolderStaysWithinItself(string folder, string file, string refusal) =>
        WithServer(async client =>
        {
            string map = Pictures.Paint(PathTo("map.png"), 2, 2, (_, _) => new(0.5f));
            var model = new JsonObject { ["model"] = "lambert", ["albedo"] = map };
            using HttpContent content =
                file == "a.json"
                    ? new StringContent(model.ToJsonString())
                    : new ByteArrayContent(File.ReadAllBytes(map));
            using var form = new MultipartFormDataContent { { content, Uri.EscapeDataString(file), "file" } };
            Assert.Contains(refusal, await Text(await client.PostAsync($"api/folders?name={folder}", form)));
        });

    [Fact]
    public Task AnUploadPastTheLimitIsRefusedBeforeItIsSent() =>
        WithServer(async client =>
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "api/files?name=big.bsdf")
            {
                Content = new StreamContent(Stream.Null),
            };
            (request.Headers.ExpectContinue, request.Content.Headers.ContentLength) = (
                true,
                ViewerServer.MaxUploadBytes + 1L
            );
            Assert.StartsWith("413", await Text(await client.SendAsync(request)));
        });

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{"subject":{"material":null}}""")]
    [InlineData("""{"subject":{"material":"0","layout":7}}""")]
    [InlineData("""{"subject":{"material":"0","layout":"aligned","maxBytes":-1}}""")]
    [InlineData("""{"subject":{"material":"0","model":{"model":"ggx","alpha":9}}}""")]
    public Task ABadRequestIsTheCallersFault(string body) =>
        WithServer(async client =>
            Assert.StartsWith("400", await Text(await client.PostAsync("api/shading", new StringContent(body))))
        );

    [Fact]
    public Task ATakenPortGetsOneMessage() =>
        WithServer(client =>
        {
            Refuse("is taken", "view", "--no-open", "--port", $"{client.BaseAddress!.Port}");
            return Task.CompletedTask;
        });

    private static async Task<string> Text(HttpResponseMessage response) =>
        $"{(int)response.StatusCode} {await response.Content.ReadAsStringAsync()}";

    private async Task WithServer(Func<HttpClient, Task> test)
    {
        Outside.RequireWebBuild();
        using var server = new ViewerServer(assets, port: 0, threads: 0);
        using var client = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) }
        )
        {
            BaseAddress = new(server.Address),
        };
        await test(client);
    }
}
