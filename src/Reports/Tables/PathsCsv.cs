using System.Runtime.CompilerServices;
using System.Text;
using Hornscan.RayTracer;

namespace Hornscan.Reports;

/// <summary>paths.csv. It formats its own digits, since a general formatter takes longer than tracing the paths does.</summary>
internal sealed class PathsCsv : PathTable
{
    private const int LongestRow = 2048;

    private readonly Stream stream;
    private readonly byte[] buffer = new byte[1 << 18];
    private int length;

    public PathsCsv(Scene scene, Stream stream)
        : base(scene)
    {
        this.stream = stream;
        length = Encoding.ASCII.GetBytes(string.Join(',', Columns) + "\n", buffer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(int tx, int rx, PropagationPath[] paths)
    {
        Span<double> values = stackalloc double[7];
        foreach (ref readonly var path in paths.AsSpan())
        {
            Whole((uint)tx, ',');
            Whole((uint)rx, ',');
            var order = path.Order;
            Whole((uint)order, ',');
            Measure(path, values);

            // An azimuth that would round up to a whole turn is written as 0.
            (values[3], values[5]) = (values[3] >= 359.9999995 ? 0 : values[3], values[5] >= 359.9999995 ? 0 : values[5]);
            foreach (var value in values)
            {
                SixDecimals(value);
            }

            foreach (var contact in path.Contacts.Span)
            {
                length += Encoding.ASCII.GetBytes(Interaction(contact), buffer.AsSpan(length));
                buffer[length++] = (byte)'>';
            }

            length -= path.Contacts.IsEmpty ? 0 : 1;
            buffer[length++] = (byte)',';
            foreach (var kind in CountedKinds)
            {
                Whole(order == path.Contacts.Length ? 0 : (uint)path.CountOf(kind), ',');
            }

            buffer[length - 1] = (byte)'\n';
            if (length > buffer.Length - LongestRow)
            {
                Finish();
            }
        }
    }

    public override void Finish()
    {
        stream.Write(buffer, 0, length);
        length = 0;
    }

    public override void Dispose() => stream.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SixDecimals(double value)
    {
        var millionths = (ulong)Math.Round(Math.Abs(value) * 1e6);
        buffer[length] = (byte)'-';
        length += value < 0 && millionths > 0 ? 1 : 0;
        Whole((uint)(millionths / 1_000_000), '.');
        Digits((uint)(millionths % 1_000_000), 6, ',');
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Whole(uint value, char after)
    {
        var count = 1;
        for (var rest = value; rest >= 10; rest /= 10)
        {
            count++;
        }

        Digits(value, count, after);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Digits(uint value, int count, char after)
    {
        var target = buffer.AsSpan(length, count + 1);
        for (var i = count - 1; i >= 0; i--, value /= 10)
        {
            target[i] = (byte)('0' + (value % 10));
        }

        (target[count], length) = ((byte)after, length + count + 1);
    }
}
