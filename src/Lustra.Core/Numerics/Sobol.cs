using Bits = System.Numerics.Vector<uint>;

namespace Lustra.Numerics;

/// <summary>
/// The two-dimensional Sobol sequence with hash-based Owen scrambling (Burley 2020). Each seed gives an independent,
/// equally well stratified sequence, so further dimensions are further seeds.
/// </summary>
internal static class Sobol
{
    /// <summary>Points <paramref name="first"/> onward of one sequence.</summary>
    public static Vector2Wide Points(int first, int seed) =>
        Point(WideInt.Indices + new WideInt(first), new WideInt(seed));

    public static Vector2Wide Point(WideInt index, WideInt seed)
    {
        Bits key = Hash(Vector.AsVectorUInt32(seed));
        Bits shuffled = Reverse(Scramble(Reverse(Vector.AsVectorUInt32(index)), key));

        // The second generator matrix is Pascal's triangle modulo 2, which factors into five butterflies.
        Bits second = shuffled;
        second ^= (second & new Bits(0xAAAAAAAA)) >> 1;
        second ^= (second & new Bits(0xCCCCCCCC)) >> 2;
        second ^= (second & new Bits(0xF0F0F0F0)) >> 4;
        second ^= (second & new Bits(0xFF00FF00)) >> 8;
        second ^= second >> 16;
        return new(ToUnit(Reverse(Scramble(shuffled, Hash(key)))), ToUnit(Reverse(Scramble(second, Hash(~key)))));
    }

    /// <summary>A seed derived from another and a stream number.</summary>
    [MethodImpl(AggressiveInlining)]
    public static WideInt Branch(WideInt seed, int stream) =>
        Vector.AsVectorInt32(Hash(Vector.AsVectorUInt32(seed))) + new WideInt(stream);

    /// <summary>An unstratified number in [0, 1) that depends only on the seed.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Noise(WideInt seed) => ToUnit(Hash(Vector.AsVectorUInt32(seed)));

    // Wellons's "lowbias32" constants; the offset keeps 0 from mapping to itself.
    [MethodImpl(AggressiveInlining)]
    private static Bits Hash(Bits x)
    {
        x += new Bits(0x9E3779B9);
        x = (x ^ (x >> 16)) * 0x7FEB352Du;
        x = (x ^ (x >> 15)) * 0x846CA68Bu;
        return x ^ (x >> 16);
    }

    // Each bit depends only on the bits below it, which is Owen scrambling on reversed bits. Constants by Vegdahl.
    [MethodImpl(AggressiveInlining)]
    private static Bits Scramble(Bits x, Bits key)
    {
        x ^= x * 0x3D20ADEAu;
        x = (x + key) * ((key >> 16) | Bits.One);
        x ^= x * 0x05526C56u;
        return x ^ (x * 0x53A22864u);
    }

    [MethodImpl(AggressiveInlining)]
    private static Bits Reverse(Bits x)
    {
        x = ((x & new Bits(0x55555555)) << 1) | ((x >> 1) & new Bits(0x55555555));
        x = ((x & new Bits(0x33333333)) << 2) | ((x >> 2) & new Bits(0x33333333));
        x = ((x & new Bits(0x0F0F0F0F)) << 4) | ((x >> 4) & new Bits(0x0F0F0F0F));
        x = ((x & new Bits(0x00FF00FF)) << 8) | ((x >> 8) & new Bits(0x00FF00FF));
        return (x << 16) | (x >> 16);
    }

    [MethodImpl(AggressiveInlining)]
    private static Wide ToUnit(Bits x) => ToWide(Vector.AsVectorInt32(x >> 8)) * (1f / (1 << 24));
}
