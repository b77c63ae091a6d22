namespace Lustra.Capture.Flat.Rigs;

/// <summary>
/// Lamps for pictures of finished maps. Each has intensity 1 at the middle of the sample, if that faces it.
/// </summary>
/// <param name="Camera">Its place, in widths of the picture.</param>
/// <param name="Lamps">Their places.</param>
internal sealed record PreviewRig(Vector3 Camera, Vector3[] Lamps)
    : Rig([.. Lamps.Select(lamp => new Rgb(lamp.LengthSquared()))], [Unknown.Known])
{
    public override void Respond(in Vector2Wide place, in Vector3Wide normal, Wide roughness, Span<Response> responses)
    {
        Vector3Wide view = Toward(new(Camera), place).Direction;
        for (int i = 0; i < Lamps.Length; i++)
        {
            var (light, falloff) = Toward(new(Lamps[i]), place);
            responses[i] = Response.To(light, view, normal, roughness, falloff);
        }
    }
}
