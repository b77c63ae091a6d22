namespace Lustra.Export;

/// <summary>A set, the npm package that shows it in Babylon.js, and a page that runs without any install.</summary>
internal static class BabylonExport
{
    public static ExportResult Create(ExportJob job)
    {
        ExportFile[] built = WebExport.BuiltFiles("babylon");
        SphereSet set = WebExport.WithTable(job, "set.ktx2");
        ExportFile file = new("set.ktx2", set.ToBytes());
        return new(
            Template.Fill("babylon.md", ("DIMENSIONS", set.Dimensions)),
            [file, WebExport.Page("Babylon.js", [file], surface: null), .. built]
        );
    }
}
