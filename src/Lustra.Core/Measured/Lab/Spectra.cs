namespace Lustra.Measured.Lab;

/// <summary>The spectra that a lab file's readings were coloured from, kept so that they can be written out.</summary>
/// <param name="Wavelengths">In nm.</param>
/// <param name="Rows">
/// One for each reading: values that several may share, with NaN for a gap, and the factor that makes them 1/sr.
/// </param>
internal sealed record Spectra(double[] Wavelengths, List<(float[] Values, float Factor)> Rows);
