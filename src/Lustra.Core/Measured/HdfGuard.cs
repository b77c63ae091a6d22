using System.Buffers.Binary;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace Lustra.Measured;

/// <summary>
/// Keeps PureHDF inside one file. HDF5 has three ways to name another, and links that can lead in a circle; it follows
/// them all.
/// </summary>
internal static class HdfGuard
{
    // Read by reflection, since PureHDF keeps it internal. A test fails if an update renames it.
    private static readonly PropertyInfo ExternalFiles = typeof(NativeDataset).GetProperty(
        "InternalExternalFileList",
        BindingFlags.Instance | BindingFlags.NonPublic
    )!;

    public static NativeFile Open(InputFile file)
    {
        for (int i = 0; i < file.Bytes.Length; i++)
        {
            if (IsLinkToAnotherFile(file.Bytes.AsSpan(i)))
            {
                throw NamesAnother(file);
            }
        }

        return H5File.Open(new BoundedStream(file.Bytes));
    }

    public static IH5Dataset Dataset(InputFile file, IH5Group group, string name) =>
        group.Dataset(name) is var dataset
        && dataset.Layout.Class != H5DataLayoutClass.VirtualStorage
        && ExternalFiles.GetValue(dataset) is null
            ? dataset
            : throw NamesAnother(file);

    private static LustraException NamesAnother(InputFile file) =>
        file.Error(
            Code.Unreadable,
            "it keeps data in another file, which is not followed. Save the weights as one file."
        );

    // Listing a group already follows its links, so they are found by their bytes: a link message of type 64 with an
    // absolute path, the only kind that PureHDF follows from a stream.
    private static bool IsLinkToAnotherFile(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [1, var flags, 64, ..] || (flags & 8) == 0)
        {
            return false;
        }

        int start = 3 + ((flags & 4) * 2) + ((flags >> 4) & 1),
            width = 1 << (flags & 3);
        Span<byte> length = stackalloc byte[8];
        length.Clear();
        if (start + width > bytes.Length)
        {
            return false;
        }

        bytes.Slice(start, width).CopyTo(length);
        long value = start + width + 2L + BinaryPrimitives.ReadUInt32LittleEndian(length);
        return value < bytes.Length
            && bytes[(int)value..]
                is [0, (byte)'/' or (byte)'\\', ..]
                    or [0, _, (byte)':', ..]
                    or [0, _, _, _, _, (byte)':', ..];
    }

    // Limits the number of reads. A cycle in a damaged file's structure would otherwise be followed for ever.
    private sealed class BoundedStream(byte[] bytes) : MemoryStream(bytes, writable: false)
    {
        private long readsLeft = 200_000;

        public override int Read(Span<byte> buffer) => Spend(base.Read(buffer));

        public override int Read(byte[] buffer, int offset, int count) => Spend(base.Read(buffer, offset, count));

        public override int ReadByte() => Spend(base.ReadByte());

        private int Spend(int result)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return --readsLeft >= 0 ? result : throw new InvalidDataException("its structure does not end");
        }
    }
}
