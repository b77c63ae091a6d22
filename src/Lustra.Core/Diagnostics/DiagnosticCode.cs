namespace Lustra;

/// <summary>
/// The kinds of errors, and from <see cref="OptionUnused"/> on those of warnings. Names never change, and numbers may.
/// </summary>
public enum DiagnosticCode
{
    /// <summary>A command's arguments or flags do not go together.</summary>
    BadUsage,
    /// <summary>An option is out of its range, or does not suit what it is used with.</summary>
    BadOption,
    /// <summary>A file, a folder or a name does not exist, or a file that must lie beside it is missing.</summary>
    NotFound,
    /// <summary>A file cannot be opened, or may not be opened from where it is named.</summary>
    Unreadable,
    /// <summary>A file is not of a format that Lustra reads for this purpose.</summary>
    UnknownFormat,
    /// <summary>A sound file uses a feature that Lustra lacks.</summary>
    Unsupported,
    /// <summary>A file is of a later version than this release reads.</summary>
    LaterVersion,
    /// <summary>A file breaks the rules of its format.</summary>
    Damaged,
    /// <summary>A file ends too soon.</summary>
    Truncated,
    /// <summary>A file is of a known format, but a line, a cell or a value in it cannot be used.</summary>
    BadContent,
    /// <summary>An input or a result passes a stated limit.</summary>
    TooLarge,
    /// <summary>The evidence does not decide how to read an input. The options that do are named.</summary>
    Ambiguous,
    /// <summary>A model has an unknown name or parameter, or a value outside its range.</summary>
    BadModel,
    /// <summary>The output can hold only an isotropic material, and this one is not.</summary>
    NeedsIsotropy,
    /// <summary>The photographs of a capture are too few, or do not suit the method.</summary>
    BadPhotographs,
    /// <summary>An output cannot be written.</summary>
    Unwritable,
    /// <summary>An output would replace an input, or a file that is not Lustra's to replace.</summary>
    FileProtected,
    /// <summary>An outside program or a part of the build is missing.</summary>
    MissingProgram,

    /// <summary>An option does nothing for this material, this kind of plot, or this way of shooting.</summary>
    OptionUnused,
    /// <summary>A lab file's colour is an estimate from few bands.</summary>
    FewBands,
    /// <summary>A lab file has no colour, and one band is shown as grey.</summary>
    NotColour,
    /// <summary>Directions that lack some of the bands are left out.</summary>
    PartialSpectra,
    /// <summary>The band nearest to the wanted wavelength is taken.</summary>
    NearestBand,
    /// <summary>Transmitted light is left out, as a BRDF holds none.</summary>
    TransmissionDropped,
    /// <summary>Two cells of a MERL table that must be equal differ, and are averaged.</summary>
    ReciprocalCellsAveraged,
    /// <summary>The unit of a lab file's angles was settled from their values.</summary>
    AngleUnitGuessed,
    /// <summary>A lab file's zeniths were found in other columns, or counted from the surface.</summary>
    ZenithSettled,
    /// <summary>A lab file's angles are read as a multi-angle instrument's.</summary>
    AspecularAngles,
    /// <summary>A peak toward the light was taken for a retroreflector's, or turned into the mirror's.</summary>
    PeakTowardLight,
    /// <summary>The directions that were not measured follow by symmetry.</summary>
    SymmetryAssumed,
    /// <summary>Whether the values include a cosine was settled by reciprocity.</summary>
    CosineGuessed,
    /// <summary>The values are taken as reflectance factors, and divided by pi.</summary>
    ReflectanceFactors,
    /// <summary>A Zemax file's values and its total scatter disagree, and one of them is followed.</summary>
    TisMismatch,
    /// <summary>The encoding of a UTIA file was settled from its values.</summary>
    UtiaEncodingGuessed,
    /// <summary>A material reflects more light than it gets, and is taken as it is given.</summary>
    AlbedoAboveOne,
    /// <summary>A table has columns that Lustra has no use for.</summary>
    UnknownColumns,
    /// <summary>Unpolarised light is made from rows of several polarisations.</summary>
    PolarisationsAveraged,
    /// <summary>Rows of totals or labels are left out.</summary>
    StrayRows,
    /// <summary>Rows with a mark for a missing value are left out.</summary>
    GapsDropped,
    /// <summary>Rows of an OpenMATERIAL table that hold a null are left out.</summary>
    NullRowsDropped,
    /// <summary>Readings of zero are taken for gaps, and filled in.</summary>
    ZerosDropped,
    /// <summary>Readings below zero are taken as zero.</summary>
    NegativeReadings,
    /// <summary>Material JSON has null where a value belongs, and the default is used.</summary>
    NullAsDefault,
    /// <summary>One of several materials, variants or sizes in a folder of maps is read.</summary>
    MapsChosen,
    /// <summary>One channel of a packed map is read.</summary>
    ChannelChosen,
    /// <summary>What a specular map holds was settled from its values.</summary>
    SpecularChosen,
    /// <summary>The convention of a normal map was settled from its slopes or its neighbours.</summary>
    NormalsGuessed,
    /// <summary>A map lacks the alpha channel that is wanted from it.</summary>
    NoAlpha,
    /// <summary>A folder of maps has images that a BRDF has no place for.</summary>
    ImagesUnused,
    /// <summary>A folder of maps or a MaterialX document has features that its model cannot hold.</summary>
    FeaturesDropped,
    /// <summary>Aittala's highlight is shown as GGX.</summary>
    LobeReplaced,
    /// <summary>An image's colour profile is broken, and is passed over.</summary>
    ColorNotApplied,
    /// <summary>Only the first page of an image is read.</summary>
    PagesDropped,
    /// <summary>One layer of an EXR image is read as its beauty pass.</summary>
    LayersDropped,
    /// <summary>A camera raw file records no white balance, and is balanced for daylight.</summary>
    WhiteBalanceChosen,
    /// <summary>The reference white of an HDR image is read as 1.</summary>
    HdrWhite,
    /// <summary>An environment's layout was settled from its picture.</summary>
    LayoutGuessed,
    /// <summary>A mesh's broken normals are made anew from its faces.</summary>
    NormalsReplaced,
    /// <summary>An STL file holds more facets than it counts, and all are read.</summary>
    CountCorrected,
    /// <summary>A mesh has bytes or values that belong to no face.</summary>
    DataDropped,
    /// <summary>Each map of the material is replaced by its mean.</summary>
    MapsAveraged,
    /// <summary>A perfect mirror is spread over a quarter of a degree, to fit in a table or a score.</summary>
    MirrorBlurred,
    /// <summary>A set has no room for a grain, or scores as well without it.</summary>
    AnisotropyAveraged,
    /// <summary>A set is too small to hold its source's albedo.</summary>
    AlbedoError,
    /// <summary>A set is too small to hold every detail of environment light.</summary>
    CoarseEnvironmentTable,
    /// <summary>A set that lacks a table for environment light gets one from its texels.</summary>
    NoEnvironmentTable,
    /// <summary>An OpenMATERIAL table is coarser than its source's highlight.</summary>
    TableResampled,
    /// <summary>An anisotropic RGL file is coarser than its source's peak toward the light.</summary>
    PeakBlurred,
    /// <summary>The spectra of a written RGL file are made from colours.</summary>
    SpectraMadeUp,
    /// <summary>A comparison is with the interpolation of few readings.</summary>
    SparseReadings,
    /// <summary>The parameters that a fit must hold make it reflect more light than it gets.</summary>
    FitGainsEnergy,
    /// <summary>Files in a folder of photographs are not used, or cannot be read.</summary>
    FilesSkipped,
    /// <summary>A list names photographs that are not in the folder.</summary>
    PhotographsMissing,
    /// <summary>The axes of the stated lights are turned or mirrored to match the ball's shading.</summary>
    LightsMirrored,
    /// <summary>The stated lights are matched to other photographs than their rows say.</summary>
    LightsReordered,
    /// <summary>A few stated lights disagree with the ball's shading, and their photographs are left out.</summary>
    LightsDisagree,
    /// <summary>Nothing states the lamps' intensities, so the photographs' white is taken as white.</summary>
    UnknownIntensities,
    /// <summary>A clipped highlight gets the greatest height that gains no energy.</summary>
    HighlightLowered,
    /// <summary>A captured ball has more than one material.</summary>
    BallNotUniform,
    /// <summary>The lens is found from how the flash falls off.</summary>
    LensGuessed,
    /// <summary>The width of the picture is found from its highlights.</summary>
    WidthGuessed,
    /// <summary>One flash photograph cannot tell colour from bumps.</summary>
    FlashOnly,
    /// <summary>The flash did not fire in a photograph.</summary>
    FlashNotFired,
    /// <summary>A photograph is blurred.</summary>
    Blurred,
    /// <summary>A photograph is all but black.</summary>
    Unlit,
    /// <summary>A photograph is mostly clipped.</summary>
    Overexposed,
    /// <summary>A photograph does not line up with the others.</summary>
    Misaligned,
    /// <summary>A photograph shows too few markers.</summary>
    MarkersNotFound,
    /// <summary>An export target cannot use the set as it is.</summary>
    SetBakedAgain,
    /// <summary>The target's anisotropy does not help, or shows in Cycles alone.</summary>
    AnisotropyDropped,
    /// <summary>Without the add-on, Godot's sky light has no grain.</summary>
    SkyNotStretched,
    /// <summary>A matcap's grain and maps do not follow the mesh.</summary>
    MatcapFollowsView,
    /// <summary>A subsurface material is exported as its BRDF alone.</summary>
    SubsurfaceDropped,
    /// <summary>An export's maps are the closest that glTF's material has.</summary>
    MapsConverted,
    /// <summary>An export's maps have fewer texels than the source's.</summary>
    MapsShrunk,
    /// <summary>An export's maps do not repeat as the source's do.</summary>
    MapsSeam,
    /// <summary>Saving an export removed files of an earlier one.</summary>
    StaleFilesRemoved,
    /// <summary>Files of an earlier export were kept, being inputs, links or edited.</summary>
    StaleFilesKept,
    /// <summary>The picture for a designed surface is moved, as no flat tile has a mean slope.</summary>
    PictureCentred,
    /// <summary>The picture for a designed surface is stretched to a square.</summary>
    PictureStretched,
    /// <summary>Part of the picture for a designed surface needs too steep a facet.</summary>
    PictureCropped,
    /// <summary>No font has a character of a caption.</summary>
    CaptionSpelledOut,
    /// <summary>The flakes of a finish are replaced by their mean, which is the material without sparkle.</summary>
    SparkleAveraged,
    /// <summary>An export cannot hold a coat's own normals, or its index of refraction.</summary>
    CoatSimplified,
    /// <summary>A MaterialX value is outside the model's range, or a colour outside Rec. 709, and is clipped.</summary>
    ValueClipped,

    /// <summary>A render only approximates a material of a product, such as its glass.</summary>
    MaterialApproximated,
    /// <summary>The unit of a flat capture's lengths cannot be told from the camera's height.</summary>
    UnitUnknown,
    /// <summary>The rows, the count or the axes of a file of lights were put right, or a mirror ball hidden.</summary>
    LightsMatched,
}
