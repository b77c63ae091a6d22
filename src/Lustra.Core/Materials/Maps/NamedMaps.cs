using Lustra.Reflectance.Models;

namespace Lustra.Materials.Maps;

/// <summary>
/// Makes a material of images that no document describes. Their names give the roles, and their pixels settle what the
/// names leave open.
/// </summary>
internal sealed class NamedMaps
{
    // The F0 that a specular level of 1 stands for, in Disney's model and so in Blender and Unreal.
    private const float FullLevel = 0.08f;

    private readonly MapPack pack;
    private readonly MaterialLoader loader;
    private readonly Dictionary<MapRole, (MapName Name, string? Channel)> picked;
    private readonly Dictionary<MapRole, MapInput> inputs;
    private readonly Dictionary<string, MapSurvey> surveys = [];

    private NamedMaps(MapPack pack, MapSet set, string[] wanted, MaterialLoader loader)
    {
        (this.pack, this.loader, picked) = (pack, loader, set.Pick(wanted));
        inputs = picked.ToDictionary(
            map => map.Key,
            map => new MapInput(pack.Largest(map.Value.Name.Path, wanted), map.Value.Channel)
        );
    }

    public static MapMaterial Read(MapPack pack, MapSet set, string[] wanted, MaterialLoader loader)
    {
        string[] tiles = [.. set.Maps.Select(map => map.Tile).OfType<string>().Distinct()];
        if (tiles.Length > 1 && !tiles.Intersect(wanted).Any())
        {
            throw new LustraException(
                Code.Unsupported,
                pack.Folder,
                $"maps in several UDIM tiles ({Wording.List(tiles)}) are unsupported. "
                    + $"Read one of them, as with {LoadOption.Maps} {tiles[0]}."
            );
        }

        var maps = new NamedMaps(pack, set, wanted, loader);
        Workflow workflow = maps.Has(MapRole.SpecularShape) && maps.Has(MapRole.Specular)
            ? Workflow.Aittala
            : maps.Settle();
        if (maps.Has(MapRole.Normal))
        {
            maps.inputs[MapRole.Normal] = maps.inputs[MapRole.Normal] with
            {
                Normals = NormalConventions.FromNames([.. maps.picked.Values.Select(map => map.Name)], workflow),
            };
        }

        return new(workflow, maps.inputs);
    }

    private bool Has(MapRole role) => inputs.ContainsKey(role);

    private MapSurvey Survey(MapRole role)
    {
        string file = inputs[role].File!;
        return surveys.TryGetValue(file, out MapSurvey? known) ? known : surveys[file] = new(pack.Open(file));
    }

    private void Decide(Code code, MapRole role, string finding) =>
        loader.Decide(
            code,
            $"{Wording.Excerpt(inputs[role].File!, 255)} {finding}. A material in JSON can read it otherwise."
        );

    private Workflow Settle()
    {
        if (Has(MapRole.Roughness))
        {
            inputs.Remove(MapRole.Gloss);
            UnpackRoughness();
        }
        else if (inputs.GetValueOrDefault(MapRole.Gloss)?.Channel == "a" && Survey(MapRole.Gloss).LacksAlpha)
        {
            loader.Warn(
                Code.NoAlpha,
                $"{Wording.Excerpt(inputs[MapRole.Gloss].File!, 255)} was saved without the alpha channel that "
                    + $"holds its smoothness, so the roughness is unknown, and is taken as 0.5."
            );
            inputs.Remove(MapRole.Gloss);
        }

        // Some libraries add a specular map to a metallic-roughness set, which has no use for it.
        if (Has(MapRole.Metallic))
        {
            FindSmoothness(MapRole.Metallic);
            UnpackMetallic();
        }
        else if (Has(MapRole.Specular))
        {
            FindSmoothness(MapRole.Specular);
            return SettleSpecular();
        }

        return Workflow.MetallicRoughness;
    }

    // Poly Haven's and Blender's maps for glTF keep the plain name, with the number in glTF's channel.
    private void UnpackRoughness()
    {
        if (inputs[MapRole.Roughness].Channel is null && !Survey(MapRole.Roughness).IsSingle)
        {
            inputs[MapRole.Roughness] = inputs[MapRole.Roughness] with { Channel = "g" };
            Decide(Code.ChannelChosen, MapRole.Roughness, "is not grey, so the roughness is its green, as in glTF");
        }
    }

    private void UnpackMetallic()
    {
        if (
            inputs[MapRole.Metallic].Channel is not null
            || Survey(MapRole.Metallic) is { IsSingle: true } or { IsOpaque: false }
        )
        {
            return;
        }

        bool addsRoughness = !Has(MapRole.Roughness) && !Has(MapRole.Gloss) && !Survey(MapRole.Metallic).IsBlank(1);
        inputs[MapRole.Metallic] = inputs[MapRole.Metallic] with { Channel = "b" };
        if (addsRoughness)
        {
            inputs[MapRole.Roughness] = inputs[MapRole.Metallic] with { Channel = "g" };
        }

        Decide(
            Code.ChannelChosen,
            MapRole.Metallic,
            $"is not grey, so the metalness is its blue{(addsRoughness ? " and the roughness its green" : "")}, "
                + "as in glTF"
        );
    }

    private void FindSmoothness(MapRole role)
    {
        if (!Has(MapRole.Roughness) && !Has(MapRole.Gloss) && !Survey(role).IsOpaque)
        {
            inputs[MapRole.Gloss] = inputs[role] with { Channel = "a" };
            Decide(
                Code.ChannelChosen,
                role,
                "is not opaque, and there is no other roughness, so its alpha is the smoothness, as in Unity"
            );
        }
    }

    private Workflow SettleSpecular()
    {
        // Unity's packed map and Poliigon's reflection are made for GGX.
        if (
            inputs.GetValueOrDefault(MapRole.Gloss)?.Channel is not null
            || (Has(MapRole.Gloss) && picked[MapRole.Specular].Name.Word!.Text is "refl" or "reflection")
        )
        {
            return Workflow.Specular;
        }

        // A real surface is a dielectric, which reflects under a tenth, or a metal, which has no diffuse colour.
        MapSurvey specular = Survey(MapRole.Specular);
        IEnumerable<Rgb> diffuse = Has(MapRole.Color)
            ? Survey(MapRole.Color).Colors
            : specular.Colors.Select(c => c * 0);
        static bool IsReal(Rgb f0, Rgb rd) =>
            f0.Max <= 0.1f
            || rd.Max <= (f0.Max < 0.4f ? 0.02f : 0.05f)
            || (f0.Min < 0.75f * f0.Max && (f0 + rd).Max <= 1);

        bool isReflectance = specular.Colors.Zip(diffuse, IsReal).Count(real => real) > 0.75 * specular.Samples.Length;
        if (!isReflectance && Has(MapRole.Gloss))
        {
            Decide(
                Code.SpecularChosen,
                MapRole.Specular,
                "is too bright for a reflectance beside the diffuse colour, so it scales a Blinn-Phong highlight"
            );
            return Workflow.BlinnPhong;
        }

        IEnumerable<Rgb> reflectances = isReflectance
            ? specular.Colors
            : specular.Samples.Select(s => Rgb.From(s) * FullLevel);
        if (reflectances.All(f0 => (f0 - new Rgb(MetallicRoughness.DielectricF0)).Map(MathF.Abs).Max < 0.005f))
        {
            return Workflow.MetallicRoughness;
        }

        if (!isReflectance)
        {
            inputs[MapRole.Specular] = inputs[MapRole.Specular] with { White = new(FullLevel), IsLinear = true };
            Decide(
                Code.SpecularChosen,
                MapRole.Specular,
                "is too bright for a reflectance beside the diffuse colour, so it is a specular level, of which white "
                    + "reflects 8%"
            );
        }

        return Workflow.Specular;
    }
}
