namespace Lustra.Reflectance.Parameters;

/// <summary>Checked values for every parameter of one definition.</summary>
/// <param name="values">The values by parameter name.</param>
/// <param name="error">Makes the exception for values that are each in range but do not go together.</param>
/// <param name="noteMap">Records that the material varies over a surface.</param>
internal sealed class Arguments(
    Dictionary<string, object> values,
    Func<string, LustraException> error,
    Action<Texture> noteMap
)
{
    public ScalarInput this[NumberParameter parameter] => (ScalarInput)values[parameter.Name];

    public ColorInput this[ColorParameter parameter] => (ColorInput)values[parameter.Name];

    /// <summary>The index of the choice.</summary>
    public int this[ChoiceParameter parameter] => (int)values[parameter.Name];

    public bool this[FlagParameter parameter] => (bool)values[parameter.Name];

    public Image this[ImageParameter parameter] => (Image)values[parameter.Name];

    /// <summary>
    /// From values that are known to be in range. A number or a colour that is not among them takes its default.
    /// </summary>
    /// <param name="definition">Declares the parameters.</param>
    /// <param name="given">By name. A float or an <see cref="Rgb"/> stands for a constant input.</param>
    public static Arguments Of(Definition definition, IEnumerable<(string Name, object Value)> given)
    {
        Dictionary<string, object> values = [];
        var defaults =
            from parameter in definition.Parameters.OfType<RangeParameter>()
            where !parameter.IsOptional
            select (parameter.Name, parameter.DefaultValue);
        foreach (var (name, value) in defaults.Concat(given))
        {
            values[name] = value switch
            {
                Rgb color => new ColorInput(color),
                float number => new ScalarInput(number),
                _ => value,
            };
        }

        return new(values, problem => new(Code.BadModel, problem), _ => { });
    }

    /// <summary>A normal map with green up, which is registered among the material's maps.</summary>
    public Texture Normals(ImageParameter parameter, float repeat)
    {
        Texture normals =
            values[parameter.Name] as Texture ?? new(this[parameter], 3, repeat, NormalImage.Decoder(this[parameter]));
        noteMap(normals);
        return normals;
    }

    /// <summary>Whether an optional parameter was given.</summary>
    public bool Has(Parameter parameter) => values.ContainsKey(parameter.Name);

    public T Term<T>(TermParameter parameter) => (T)values[parameter.Name];

    public (T Item, TWeight Weight)[] List<T, TWeight>(ListParameter parameter) =>
        Array.ConvertAll(((object Item, object Weight)[])values[parameter.Name], pair =>
            ((T)pair.Item, (TWeight)pair.Weight)
        );

    public LustraException Error(string problem) => error(problem);

    /// <summary>Registers a texture that a model builds itself, so that it is among the material's maps.</summary>
    public void NoteMap(Texture map) => noteMap(map);
}
