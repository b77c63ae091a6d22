using System.Text.Json.Nodes;
using Lustra.Files;
using Lustra.Measured;
using Lustra.Reflectance;
using Lustra.Reflectance.Models;
using Lustra.SphereSets;

namespace Lustra.Materials;

/// <summary>The one place that turns what a user calls a material into one.</summary>
internal sealed class MaterialLoader
{
    /// <summary>Loads a material; a relative path in it starts at <paramref name="folder"/>.</summary>
    public Material Load(string text, string folder)
    {
        ArgumentNullException.ThrowIfNull(text);
        string path = Path.Combine(folder, text);
        if (File.Exists(path))
        {
            return Read(InputFile.Read(path));
        }

        if (Presets.Find(text) is { } preset)
        {
            return new(Bind(preset.Model, preset.Name, folder), preset.Name, new("preset") { Size = preset.Model, Origin = preset.Credit, Label = preset.Name });
        }

        string name = text.Split(':', '+')[0].Trim();
        if (ModelCatalog.All.Find(name) is { } model)
        {
            return new(Bind(text, $"'{Wording.Excerpt(text)}'", folder), model.Name, new("model") { Size = text, Origin = model.Citation, Label = text });
        }

        if (Directory.Exists(path) || name.AsSpan().ContainsAny('/', '\\', '.') || Path.IsPathRooted(text))
        {
            return Read(InputFile.Read(path));
        }

        string nearest = Wording.Nearest(name, [.. ModelCatalog.All.List().Select(definition => definition.Name), .. Material.PresetNames]);
        throw new LustraException($"'{Wording.Excerpt(name)}' is not a file, a preset or a model. Did you mean '{nearest}'? 'lustra models' lists them.");
    }

    private static Material Read(InputFile file)
    {
        var (brdf, source) = ReadTable(file);
        return new(brdf, FileNames.Stem(file.Path), source with { Bytes = file.Bytes.Length, Label = Path.GetFileName(file.Path) });
    }

    private static (Brdf, MaterialSource) ReadTable(InputFile file)
    {
        if (Ktx2File.Recognizes(file))
        {
            SphereSet set = SphereSet.Read(file);
            return (set, new("sphere-set") { Size = $"{set.Layout.ToString().ToLowerInvariant()}, {set.Dimensions}", Origin = set.Origin });
        }

        if (RglReader.Recognizes(file))
        {
            RglBrdf rgl = RglReader.Read(file);
            string channels = rgl.Wavelengths > 0 ? $"{rgl.Wavelengths} wavelengths" : "RGB";
            string size = $"{rgl.Phis.Length} x {rgl.Thetas.Length} views of {rgl.Colors.Width} x {rgl.Colors.Height} samples, {channels}";
            return (rgl, new("rgl") { Size = size, Origin = rgl.Description });
        }

        if (NeuralReader.Recognizes(file))
        {
            NeuralBrdf network = NeuralReader.Read(file);
            return (network, new("nbrdf") { Size = $"a {NeuralBrdf.Inputs}-{string.Join('-', network.Layers.Select(layer => layer.Bias.Length))} network" });
        }

        // MERL has no signature, so the extension earns a file the more exact complaint about its dimensions.
        return MerlFile.Recognizes(file) || file.Extension == ".binary"
            ? (MerlFile.Read(file), new("merl") { Size = "90 x 90 x 180 cells" })
            : throw file.Error("this is not a material that Lustra reads. Use RGL .bsdf, MERL .binary, NBRDF .h5 or a .ktx2 sphere set.");
    }

    private Brdf Bind(string inline, string source, string folder)
    {
        JsonObject model = InlineModel.Parse(inline, source);
        return new ModelBinder(this, source, folder).BindModel(model);
    }
}
