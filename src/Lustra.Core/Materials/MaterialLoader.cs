using System.Text.Json.Nodes;
using Lustra.Materials.Binding;
using Lustra.Materials.Maps;
using Lustra.Materials.MaterialX;
using Lustra.Reflectance.Models;

namespace Lustra.Materials;

/// <summary>
/// The one place that turns what a user calls a material into one. An instance loads one material, and all that it
/// names.
/// </summary>
internal sealed class MaterialLoader(Disk disk, LoadOptions? options = null)
{
    private const float MaxScale = 1e6f;
    private const int MaxTerms = 256,
        MaxNesting = 8;

    private readonly List<LustraWarning> warningsOfParts = [];
    private readonly HashSet<OptionName> askedOptions = [];
    private readonly List<string> imagePaths = [];
    private int termCount,
        nesting;
    private bool isZipInMemory;
    private ((string, bool, AlphaUse) Key, Image Image) lastImage;

    public LoadOptions Options { get; } = options ?? new();

    public MaterialFiles Files { get; private init; } = new(disk);

    /// <summary>Images and materials that were passed as objects, by the JSON node that stands in for each.</summary>
    public Dictionary<JsonNode, object> InMemory { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Loads with a new loader, and then applies what holds for the material as a whole.</summary>
    public static Material Run(LoadOptions options, bool isFromMemory, Func<MaterialLoader, Material> load)
    {
        if (options.Scale is not (> 0 and <= MaxScale))
        {
            throw new LustraException(
                Code.BadOption,
                $"{LoadOption.Scale} is {Wording.Number(options.Scale)}. Use a factor above 0 and up to a million."
            );
        }

        var loader = new MaterialLoader(options.DiskFor(isFromMemory), options);
        Material material = load(loader);
        MaterialSource source = material.Source with
        {
            Sample = loader.FindSample(material.Source),
            Files = [.. loader.Files.Opened],
            Warnings =
            [
                .. material.Source.Warnings,
                .. from option in options.GivenForFiles.Except(loader.askedOptions)
                select new LustraWarning(Code.OptionUnused, $"{option} does nothing for this material."),
            ],
            LoadScale = options.Scale,
        };
        if (options.Scale == 1)
        {
            return new(material.Brdf, material.Name, source);
        }

        ModelTree? tree = source.Model is { } model ? model with { Obstacle = "it was scaled on loading" } : null;
        return new(new ScaledBrdf(material.Brdf, options.Scale), material.Name, source with { Model = tree });
    }

    /// <summary>Loads a material; a relative path in it starts at <paramref name="folder"/>.</summary>
    public Material Load(string text, string folder)
    {
        ArgumentNullException.ThrowIfNull(text);
        string path = Path.Combine(folder, text),
            name = text.Split(':', '+')[0].Trim();
        if (Files.HasFile(path))
        {
            return Read(Open(path));
        }

        // A folder that merely shares a preset's name, such as its export, must not hide it.
        if (text.Length > 0 && Finds(path))
        {
            return ReadFolder(path);
        }

        if (Presets.Find(text) is { } preset)
        {
            JsonObject json = InlineModel.Parse(preset.Model, preset.Name);
            (json["name"], json["description"], json["credit"]) = (preset.Name, preset.Summary, preset.Credit);
            MaterialSource facts = new("preset", preset.Name, preset.Model, preset.Credit);
            return Bind(json, preset.Name, preset.Name, folder, facts);
        }

        string source = $"'{Wording.Excerpt(text)}'";
        if (InlineSum.Parse(text, source, part => Finds(Path.Combine(folder, part))) is { } sum)
        {
            return Bind(sum, "sum", source, folder, new("model", Label: text, Size: text));
        }

        if (ModelCatalog.All.Find(name) is not null || (Presets.Find(name) is not null && text.Length > name.Length))
        {
            MaterialSource facts = new("model", Label: text, Size: text, ModelCatalog.All.Find(name)?.Citation ?? "");
            return Bind(InlineModel.Parse(text, source), name.ToLowerInvariant(), source, folder, facts);
        }

        if (Files.HasFolder(path) && text.Length > 0)
        {
            return ReadFolder(path);
        }

        if (text.Split(':')[0].AsSpan().ContainsAny('/', '\\', '.') || Path.IsPathRooted(text))
        {
            return Read(Open(path));
        }

        string nearest = Wording.Nearest(
            name,
            [.. ModelCatalog.All.List().Select(model => model.Name), .. Presets.All.Select(preset => preset.Name)]
        );
        throw new LustraException(
            Code.NotFound,
            $"'{Wording.Excerpt(name)}' is not a file, a preset or a model. "
                + $"Did you mean '{nearest}'? {ModelOption.Catalogs} lists them."
        );
    }

    /// <summary>Loads another file as a material of its own, with the default options.</summary>
    public Material LoadBeside(string path)
    {
        MaterialLoader other = Sibling(null);
        Material material = other.Read(Files.Open(path));
        MaterialSource source = material.Source with
        {
            Sample = other.FindSample(material.Source),
            Files = [.. Files.Opened],
        };
        return new(material.Brdf, material.Name, source);
    }

    /// <summary>Builds a model from a tree, which it keeps.</summary>
    public Material Load(JsonObject model, string name, string folder) =>
        Bind(model, name, name, folder, new("model", Label: name));

    /// <summary>
    /// Only the file that the user named may be a pipe. One that a material names could block for ever.
    /// </summary>
    public InputFile Open(string path) =>
        Files.Open(path, mayBePipe: nesting == 0 && disk == Disk.Whole && Files.Opened.Count == 0);

    /// <summary>Whether a path leads to a file, or to a folder of maps.</summary>
    public bool Finds(string path) =>
        Files.HasFile(path) || (Files.HasFolder(path) && MapFolder.HoldsMaps(path, Files));

    /// <summary>The latest is kept, as the channels of a packed map are asked for one after the other.</summary>
    public Image ReadImage(string path, bool isColor, AlphaUse alpha)
    {
        if (lastImage.Key != (path, isColor, alpha))
        {
            imagePaths.Add(path);
            lastImage = ((path, isColor, alpha), ImageFile.Read(Open(path), new() { IsData = !isColor }, alpha));
            warningsOfParts.AddRange(lastImage.Image.Warnings.Select(warning => warning.About(Path.GetFileName(path))));
        }

        return lastImage.Image;
    }

    /// <summary>Every map so far, in the order in which they were bound.</summary>
    public List<Texture> Maps { get; } = [];

    /// <summary>The words that choose among a document's materials.</summary>
    public string[] AskForMapWords()
    {
        askedOptions.Add(LoadOption.Maps);
        return MapFolder.WordsOf(Options);
    }

    public bool AskIfNormalsAreDirectX()
    {
        askedOptions.Add(LoadOption.NormalsAreDirectX);
        return Options.NormalsAreDirectX == true;
    }

    public void Warn(Code code, Phrase problem) => warningsOfParts.Add(new(code, problem));

    public void Decide(Code code, Phrase problem) => warningsOfParts.Add(LustraWarning.Decision(code, problem));

    /// <summary>The BRDF of a part of this material, whose maps and warnings become the whole's.</summary>
    public Brdf Adopt(Material part)
    {
        Maps.AddRange(part.Brdf.Maps);

        // A part that this same loader built already carries these warnings, so they are not added twice.
        warningsOfParts.AddRange(
            from warning in part.Source.Warnings.Except(warningsOfParts).ToList()
            select warning.About(part.Label)
        );
        return part.Brdf;
    }

    /// <summary>Counts across files, since a few small ones that name each other can describe a vast sum.</summary>
    public void NoteTerm(Field field)
    {
        if (++termCount > MaxTerms)
        {
            throw field.Error(
                $"the material passes the limit of {MaxTerms} lobes and terms. Simplify it.",
                Code.TooLarge
            );
        }
    }

    private static string WithoutFolder(string text, string path) =>
        text.Replace(path, Path.GetFileName(Path.TrimEndingDirectorySeparator(path)));

    // A part from memory brings its sample along, unless other maps have joined its own.
    private CapturedSample? FindSample(MaterialSource source)
    {
        if (InMemory.Count > 0)
        {
            IEnumerable<Material> parts = InMemory.Values.OfType<Material>();
            return parts.FirstOrDefault(part => Maps.All(part.Brdf.Maps.Contains))?.Source.Sample is { } whole
                ? whole with { Sets = null }
                : null;
        }

        CapturedSample? sample = CapturedSample.Of(imagePaths, Maps, Files);
        return source.Kind == "maps" && sample is { Document.Measured: { } record }
            ? sample with { Sets = new(source, record, sample.Folder, Sibling(Options)) }
            : sample;
    }

    // A new loader that may read the same files, and holds none of this one's images.
    private MaterialLoader Sibling(LoadOptions? others) => new(disk, others) { Files = Files };

    private Material ReadFolder(string path)
    {
        Files.Opened.UnionWith(Files.IsZipped(path) ? [] : [Path.GetFullPath(path)]);
        string label = new DirectoryInfo(path).Name;
        return BindMaps(new MapFolder(this).Read(path), label, path, new("maps", label));
    }

    private Material ReadZip(InputFile file, MaterialSource facts)
    {
        // A stream's name may be any text.
        bool isOnDisk = disk.HasFile(file.Path) && Files.Opened.Contains(Path.GetFullPath(file.Path));
        string path = isOnDisk ? file.Path : $"{Wording.Excerpt(FileNames.Stem(file.Path), 255)}.zip";
        Files.Mount(path, file);
        isZipInMemory |= !isOnDisk;
        return BindMaps(new MapFolder(this).Read(path), FileNames.Stem(file.Path), file.Path, facts);
    }

    private Material BindMaps(MapModel model, string name, string source, MaterialSource facts)
    {
        askedOptions.Add(LoadOption.Maps);
        askedOptions.UnionWith(model.Uses.Exists(use => use.Map == "normal") ? [LoadOption.NormalsAreDirectX] : []);
        string summary = string.Join(", ", model.Uses.Select(use => use.File).Distinct().Order(StringComparer.Ordinal));
        return Bind(model.Root, name, source, model.Folder, facts with { Size = summary, Maps = model.Uses });
    }

    /// <summary>Paths in the file start at <paramref name="folder"/>, or else beside it.</summary>
    public Material Read(InputFile file, string? folder = null)
    {
        string stem = FileNames.Stem(file.Path),
            home = folder ?? Path.GetDirectoryName(file.Path) ?? "";
        InputFile? Beside(string name) =>
            Path.Combine(home, name) is var path && Files.HasFile(path) ? Open(path) : null;
        MaterialSource Facts(string kind) => new(kind, Path.GetFileName(file.Path)) { Bytes = file.Bytes.Length };

        if (ZipPack.Recognizes(file))
        {
            return ReadZip(file, Facts("maps"));
        }

        if (U3mMaterials.Recognizes(file))
        {
            return BindMaps(new MapFolder(this).Read(file, home), stem, file.Path, Facts("maps"));
        }

        MaterialFormat format = MaterialFormat.Detect(file);
        if (format == MaterialFormat.Mtlx)
        {
            var (model, summary) = MtlxReader.Read(file, home, this);
            return Bind(model, stem, file.Path, home, Facts(format.Name) with { Size = summary });
        }

        if (format != MaterialFormat.Json)
        {
            return format.ReadTable(file, Options.Hints(askedOptions, Beside));
        }

        JsonObject json = MaterialJson.Parse(file);
        var root = new Field(json, file.Path);
        string Words(string key) => root[key].Node is null ? "" : root[key].Text("text");

        MaterialSource facts = Facts("model") with
        {
            Size = $"{Words("model")} {Words("description")}".Trim(),
            Origin = root["fit"]["source"].IsText
                ? $"fitted to {root["fit"]["source"].Node}"
                    + (root["fit"]["score"].Node is { } score ? $", probe score {score} dB" : "")
                : Words("credit"),
        };
        return Bind(json, Words("name") is { Length: > 0 } name ? name : stem, file.Path, home, facts);
    }

    private Material Bind(JsonObject json, string name, string source, string folder, MaterialSource facts)
    {
        if (++nesting > MaxNesting)
        {
            throw new LustraException(
                Code.TooLarge,
                source,
                $"materials name each other more than {MaxNesting} deep. Check that none names itself."
            );
        }

        var binder = new ModelBinder(this, source, folder);
        var brdf = binder.BindModel(json);
        nesting--;
        var tree = new ModelTree(json, binder.Files, folder)
        {
            Obstacle =
                InMemory.Count > 0 || isZipInMemory
                    ? "it has a computed map, or an image or a material from memory"
                    : null,
        };

        // A label goes into files that are published, so it names no folder.
        string label = binder.Files.Keys.Select(node => $"{node}").Aggregate(facts.Label, WithoutFolder);
        return new(brdf, name, facts with { Label = label, Warnings = [.. warningsOfParts.Distinct()], Model = tree });
    }
}
