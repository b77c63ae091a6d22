using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Lustra.Cli.Viewer;

namespace Lustra.Tests.Web;

public class ServerTests : ScratchTest
{
    private const string Triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl paint\nf 1 2 3\n";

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

            JsonNode gltf = JsonNode.Parse(
                """
                {"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
                "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
                "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
                "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"byteLength": 36}]}
                """
            )!;
            gltf["buffers"]![0]!["uri"] = Write("mesh.bin", new byte[36]);
            Assert.Contains("may not name", await Upload("a.gltf", gltf.AsObject()));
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

    [Theory]
    [InlineData("a.obj", "a.obj", "mtllib a.mtl", "\"isProduct\":true")]
    [InlineData("a.obj", "b.obj", "", "400 'a.obj' is not among the files")]
    [InlineData("../a.obj", "a.obj", "", "under that name")]
    [InlineData("a.obj", "../a.obj", "", "under that name")]
    public Task ADroppedModelIsOneOfItsOwnFiles(string model, string file, string header, string answer) =>
        WithServer(async client =>
        {
            using var form = new MultipartFormDataContent
            {
                { new StringContent($"{header}\n{Triangle}"), Uri.EscapeDataString(file), "file" },
                { new StringContent("newmtl paint\nKd 1 0 0"), "a.mtl", "file" },
            };
            Assert.Contains(answer, await Text(await client.PostAsync($"api/models?name={model}", form)));
        });

    [Fact]
    public Task ADroppedModelReachesNoFileOutsideItsDrop() =>
        WithServer(async client =>
        {
            string map = Pictures.Paint(PathTo("private.png"), 2, 2, (_, _) => new(0.5f));
            foreach (string path in (string[])[map, $"../../../../../..{map}", $"file://{map}"])
            {
                using var form = new MultipartFormDataContent
                {
                    { new StringContent($"mtllib a.mtl\n{Triangle}vt 0 0\nf 1/1 2/1 3/1\n"), "a.obj", "file" },
                    { new StringContent($"newmtl paint\nmap_Kd {path}"), "a.mtl", "file" },
                };
                using HttpResponseMessage response = await client.PostAsync("api/models?name=a.obj", form);
                JsonObject item = (await response.Content.ReadFromJsonAsync<JsonObject>())!;
                Assert.Matches("^a.obj: .*leads out of the model's folder", $"{item["obstacles"]![0]!["text"]}");
                Assert.StartsWith("400 a.obj: ", await Text(await client.GetAsync($"api/product?id={item["id"]}")));
            }
        });

    [Theory]
    [InlineData("gltf", "null", "names no part")]
    [InlineData("gltf", """{"variant":"a","part":null,"subject":{"material":"0"}}""", "names no part")]
    [InlineData("gltf", """{"variant":null,"part":"cup","subject":{"material":"0"}}""", "'cups'")]
    [InlineData("gltf", """{"variant":" ","part":"cups","subject":{"material":"0"}}""", "needs a name")]
    [InlineData("gltf", """{"variant":null,"part":"cups","subject":{"material":"gold"}}""", "not open")]
    [InlineData("glsl", "", "no such thing")]
    public Task ABadChoiceIsRefused(string target, string choice, string refusal) =>
        WithServer(async client =>
        {
            string mesh = assets.Items.Single(item => item.Name == "headphones").Id;
            using var body = new StringContent(
                $$"""{"mesh":"{{mesh}}","choices":[{{choice}}],"target":"{{target}}"}"""
            );
            Assert.Matches($"^400 .*{refusal}", await Text(await client.PostAsync("api/save-product", body)));
        });

    [Fact]
    public Task OnlyTheTranscodersWorkerMayEvaluateTextAndItCanReachNothing() =>
        WithServer(async client =>
        {
            async Task<string> Policy(string route) =>
                (await client.GetAsync(route)).Headers.GetValues("Content-Security-Policy").Single();
            Assert.DoesNotMatch("'unsafe-|http|\\*", await Policy(""));
            Assert.Equal("default-src 'none'; script-src blob: 'unsafe-eval'", await Policy("decoders/worker.js"));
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
