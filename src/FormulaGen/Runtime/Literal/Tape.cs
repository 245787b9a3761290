using System.Runtime.CompilerServices;
using System.Text;

namespace FormulaGen.Runtime;

/// <summary>
/// A formula as it was written, as a program in a string, and a position in it. The compiler includes this file to
/// write one. Tapes are in users' assemblies, so the layout only ever grows.
/// </summary>
/// <remarks>
/// A tape is a list of numbers: where the formula's routine starts, and then the routines. A routine is its number of
/// registers, and then instructions. Most are an <see cref="Operation"/>, a target register and operand registers.
/// <list type="bullet">
/// <item>
/// Preamble can only begin the formula's own routine. It has an unused register, and a bit for each input that makes
/// the result NaN if it is NaN itself. Then comes 0, or 1 and where a routine starts that returns the value and each
/// first derivative by the chain rule.
/// </item>
/// <item>Return has only its operand. An equation's routine goes on, to return its slope and its rounding noise.</item>
/// <item>SkipIf and SkipUnless have a condition and a number of characters.</item>
/// <item>Input has a target and an index, and Constant a target and its bits, with the bytes reversed.</item>
/// <item>
/// Solve has a target, where its equation's routine starts, the number of operands, and for each twice its register,
/// plus one if a NaN there leaves no root.
/// </item>
/// <item>
/// Loop has the register that says where its first row is, where its body's routine starts, the numbers of carried
/// values and of all operands, their registers, and a target for each carried value.
/// </item>
/// <item>
/// LoopUntil is as Loop. After its first register it says which carried value ends the loop once it is not zero. If its
/// first row is negative, it has no rows, and ends after <see cref="MostPasses"/> at the latest.
/// </item>
/// <item>Copy has a target and a source. An Input beyond the routine's own is a number of the present row.</item>
/// <item>
/// Root is as Solve, with the number of unknowns and which of them it gives after the target. Its routine returns the
/// residuals, their noise, and the Jacobian by rows.
/// </item>
/// <item>Slope is as Solve. Its operands are a test, the derivative if that holds, and the routine's inputs.</item>
/// <item>Segment and Entry have a target, an operand, and where a column starts: a length, then its characters.</item>
/// <item>
/// HeldLookup has a target, then Segment, Entry or BinarySearch, an operand, the register of a table's handle, and the
/// number of a column.
/// </item>
/// </list>
/// </remarks>
internal struct Tape
{
    public const int MostPasses = 1 << 24;

    // A number is printable characters of five bits each, lowest first. A sixth bit says that more follow.
    private const int DigitBits = 5;
    private const int More = 1 << DigitBits;
    private const char Zero = '0';

    private readonly string _text;
    private readonly int _origin;
    private int _position;

    /// <summary>Goes to the start of the formula's own routine.</summary>
    public Tape(string text)
    {
        _text = text;
        var start = Next();
        _origin = _position;
        _position += start;
    }

    public static void Write(StringBuilder text, long number)
    {
        var rest = unchecked((ulong)number);
        for (; rest >= More; rest >>= DigitBits)
        {
            text.Append((char)(Zero + More + (int)(rest % More)));
        }

        text.Append((char)(Zero + (int)rest));
    }

    public static void WriteConstant(StringBuilder text, double value) =>
        Write(text, Reversed(BitConverter.DoubleToInt64Bits(value)));

    /// <summary>What the preamble says, if the routine has one.</summary>
    public readonly (long NeededInputs, Tape? Gradient) Preamble()
    {
        var ahead = this;
        ahead.Next();
        return ahead.Next() == (int)Operation.Preamble && ahead.Next() == 0 ? ahead.NextPreamble() : default;
    }

    public (long NeededInputs, Tape? Gradient) NextPreamble() => (NextLong(), Next() == 0 ? null : NextRoutine());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next()
    {
        var digit = _text[_position] - Zero;
        if (digit >= More)
        {
            return (int)NextLong();
        }

        _position++;
        return digit;
    }

    public double NextConstant() => BitConverter.Int64BitsToDouble(Reversed(NextLong()));

    /// <summary>Tells the routines of one tape apart.</summary>
    public readonly int Position => _position;

    /// <summary>Reads where a routine starts, and gives a tape that stands there.</summary>
    public Tape NextRoutine()
    {
        var start = Next();
        return this with { _position = _origin + start };
    }

    /// <summary>Reads where a column of a table starts, and gives its numbers.</summary>
    public ReadOnlySpan<double> NextColumn()
    {
        var column = NextRoutine();
        var length = column.Next();
        return PackedNumbers.Of(_text.AsSpan(column._position, length));
    }

    /// <summary>Reads a number of characters, and passes over them if it is told to.</summary>
    public void Skip(bool really)
    {
        var length = Next();
        _position += really ? length : 0;
    }

    // A round number ends in zero bytes, which then need no digits.
    private static long Reversed(long bits) => System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(bits);

    private long NextLong()
    {
        long number = 0;
        for (var shift = 0; ; shift += DigitBits)
        {
            var digit = _text[_position++] - Zero;
            number |= (long)(digit & (More - 1)) << shift;
            if (digit < More)
            {
                return number;
            }
        }
    }
}
