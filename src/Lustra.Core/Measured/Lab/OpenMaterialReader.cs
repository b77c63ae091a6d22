using System.Text.Json;

namespace Lustra.Measured.Lab;

/// <summary>
/// The BRDF table of ASAM OpenMATERIAL 3D. The light is at azimuth 0, so the mirror direction is at pi.
/// </summary>
internal static class OpenMaterialReader
{
    public static bool Recognizes(InputFile file) =>
        LabJson.HasKeys(file, "brdf", "lookupTable") || LabJson.HasKeys(file, "brdf", "wavelengths");

    public static Measurement Read(InputFile file, ReadHints hints) =>
        LabJson.Read(file, root =>
        {
            JsonElement facts = root.At("metadata");
            string[] names = [facts.At("name").Text(), .. facts.At("authors").Items().Select(LabJson.Text)];
            var spectra = new BandRows(
                new(file, hints)
                {
                    IsIsotropic = true,
                    Azimuths = AzimuthReview.OfFormat,
                    Origin = string.Join(", ", names.Where(name => name.Length > 0)),
                }
            );
            int empty = 0;
            foreach (var (index, row) in root.At("brdf", "lookupTable").Items().Index())
            {
                JsonElement[] cells = row.Items();
                if (Array.ConvertAll(cells, LabJson.Number) is [{ } metres, { } light, { } view, { } turn, { } value])
                {
                    double nm = Bands.Nanometres(metres);
                    spectra.Add(Measurement.Direction(light, 0), Measurement.Direction(view, turn), nm, value);
                }
                else
                {
                    empty += cells.Length == 5 && cells.Any(cell => cell.ValueKind == JsonValueKind.Null)
                        ? 1
                        : throw file.Error(
                            $"row {index + 1} of lookupTable needs a wavelength, three angles and a value. Fix it."
                        );
                }
            }

            if (empty > 0)
            {
                hints.Decide(Code.NullRowsDropped, $"{empty} rows have a null in them, and are left out.");
            }

            return spectra.Finish();
        });
}
