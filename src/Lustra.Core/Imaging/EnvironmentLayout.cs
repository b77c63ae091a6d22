namespace Lustra.Imaging;

/// <summary>How an image lays out the sphere of directions.</summary>
public enum EnvironmentLayout
{
    /// <summary>Longitude across and latitude down, with the view ahead in the centre.</summary>
    LatLong,

    /// <summary>An unfolded cube of 4 by 3 faces or 3 by 4, with the view ahead where the arms cross.</summary>
    Cross,

    /// <summary>Six faces in a row or a column: right, left, up, down, ahead and behind, as OpenGL has them.</summary>
    Strip,

    /// <summary>OpenEXR's column of six faces.</summary>
    ExrCube,

    /// <summary>A disc whose radius is in proportion to the angle from the view ahead.</summary>
    Angular,

    /// <summary>A photograph of a mirror ball, cropped to its outline. Its centre is the view ahead.</summary>
    MirrorBall,
}
