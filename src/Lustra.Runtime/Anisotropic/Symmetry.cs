namespace Lustra.Runtime.Anisotropic;

/// <summary>Which pairs of directions share their texels in an anisotropic set.</summary>
/// <param name="quadrants">
/// How many quadrants of the half vector's azimuth are stored: 1 if the material is mirrored in both axes of its grain,
/// 2 if half a turn leaves it the same, and otherwise 4.
/// </param>
/// <param name="isReciprocal">Whether light and view may change places.</param>
/// <param name="isHanded">Whether it matters on which side of the half vector's vertical plane the light lies.</param>
internal readonly struct Symmetry(int quadrants, bool isReciprocal, bool isHanded)
{
    public int Quadrants => quadrants;

    public bool IsReciprocal => isReciprocal;

    public bool IsHanded => isHanded;
}
