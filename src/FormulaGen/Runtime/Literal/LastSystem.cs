namespace FormulaGen.Runtime;

/// <summary>
/// The system that a routine solved last, with its root. A tape asks for each unknown in an instruction of its own, and
/// would otherwise solve the system once for each.
/// </summary>
internal unsafe struct LastSystem
{
    private const int Room = 56;

    // The root, and then the operands.
    private fixed double _numbers[Room];
    private int _position;

    public bool TryRecall(Tape system, ReadOnlySpan<double> operands, Span<double> root)
    {
        var isSame = _position == system.Position;
        for (var k = 0; isSame && k < operands.Length; k++)
        {
            isSame =
                BitConverter.DoubleToInt64Bits(operands[k])
                == BitConverter.DoubleToInt64Bits(_numbers[root.Length + k]);
        }

        for (var k = 0; isSame && k < root.Length; k++)
        {
            root[k] = _numbers[k];
        }

        return isSame;
    }

    public void Remember(Tape system, ReadOnlySpan<double> operands, ReadOnlySpan<double> root)
    {
        var count = root.Length + operands.Length;
        if (count > Room)
        {
            return;
        }

        _position = system.Position;
        for (var k = 0; k < count; k++)
        {
            _numbers[k] = k < root.Length ? root[k] : operands[k - root.Length];
        }
    }
}
